"""Frame: a graph becomes Linked Art documents."""

from marc2la.linked_art.frame.layout import frame_documents
from marc2la.linked_art.frame.profile_frames import SLOW_FRAMES, ProfileFrames

__all__ = ["SLOW_FRAMES", "ProfileFrames", "frame_documents"]
