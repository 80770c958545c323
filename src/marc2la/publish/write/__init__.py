"""Write: documents and triples go to part files, and the finished parts replace the earlier output at once."""

from marc2la.publish.write.output_folder import OutputFolder
from marc2la.publish.write.parts import FORMATS, Layout, PartWriter, Rendered, assemble

__all__ = ["FORMATS", "Layout", "OutputFolder", "PartWriter", "Rendered", "assemble"]
