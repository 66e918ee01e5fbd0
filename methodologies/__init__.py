"""Carbon-credit methodologies and the engine that runs them. Pure Python: nothing here imports Django."""

from methodologies import moves

moves.install(moves.read_table())
