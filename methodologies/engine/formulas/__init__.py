"""Renderers of a traced expression. Each reads the same stored graph, so none can disagree with the number."""
