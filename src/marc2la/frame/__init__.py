"""Frame: a graph becomes Linked Art documents."""

from marc2la.frame.documents import frame_documents

__all__ = ["frame_documents"]
