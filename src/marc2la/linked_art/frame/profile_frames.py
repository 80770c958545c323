"""The frames that a profile names under `frames`, one for each kind of document that it wants laid out its own way."""

from marc2la.basics.errors import Marc2LaError
from marc2la.basics.node import Node
from marc2la.basics.profile import Profile
from marc2la.linked_art.frame.frames import FRAME_OF_CLASS, read_frame

SLOW_FRAMES = "this profile's frames are applied with PyLD, which makes a conversion many times slower"


class ProfileFrames:
    """False if the profile has none. A frame that PyLD cannot use is refused here, before any record is read."""

    def __init__(self, profile: Profile) -> None:
        self._frames = {kind: read_frame(path) for kind, path in profile.layers.frames.items()}
        for kind, path in profile.layers.frames.items():
            class_ = next(class_ for class_, its_kind in FRAME_OF_CLASS.items() if its_kind == kind)
            try:
                self.apply({"id": f"{profile.base}{kind}/trial", "type": class_, "_label": "Trial"})
            except Marc2LaError as error:
                raise Marc2LaError(f"{path}: {error}") from None

    def __bool__(self) -> bool:
        return bool(self._frames)

    def apply(self, document: Node) -> Node:
        """The document as its frame lays it out, with `@context`; or the very same one if its kind has no frame."""
        frame = self._frames.get(FRAME_OF_CLASS[document["type"]])
        if frame is None:
            return document
        from marc2la.linked_art.frame.with_pyld import frame_one_by

        return frame_one_by(document, frame)
