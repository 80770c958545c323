"""The functions behind the rules in mapping/: what YAML cannot say plainly. A rule names one under `function`."""

import importlib
import pkgutil

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")
