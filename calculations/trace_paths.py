"""Finding one's way in a trace: where a node lies, and what uses it."""

from collections import deque
from collections.abc import Iterable

from methodologies.engine.trace import Node, Trace


def path_to(trace: Trace, roots: Iterable[str], node_id: str) -> list[Node]:
    """The shortest way down to a node from the first of the roots that reaches it, less the node itself."""
    for root in roots:
        paths, pending = {root: list[Node]()}, deque([root])
        while pending and node_id not in paths:
            node = trace[pending.popleft()]
            for each in node.inputs:
                if each not in paths:
                    paths[each] = [*paths[node.id], node]
                    pending.append(each)
        if node_id in paths:
            return paths[node_id]
    return []


def users_of(trace: Trace, node_id: str) -> list[Node]:
    return [node for node in trace.values() if node_id in node.inputs]
