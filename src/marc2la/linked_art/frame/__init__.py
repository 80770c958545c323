"""Frame: a graph becomes Linked Art documents."""

from marc2la.linked_art.frame.layout import frame_documents

__all__ = ["frame_documents"]
