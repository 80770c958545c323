"""Export: what a store holds, as an output folder, a static site or flat tables."""

from marc2la.publish.export.exporting import ExportOptions, export

__all__ = ["ExportOptions", "export"]
