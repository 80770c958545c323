"""Linked Art as a graph, as framed documents, and against its shapes. Nothing here knows of MARC."""
