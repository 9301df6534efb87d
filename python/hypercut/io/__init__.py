"""Reading and writing files."""

import importlib
import sys

# These modules were released directly under `hypercut.io`, and still import from there.
_MOVED = {
    "formats": "bench edge_list hif hif_schema hmetis matrix_market member_lists metabolic "
    "metis table table_writer",
    "parsing": "json_document lines nesting numbered source spreadsheet tokens xml_document",
}
for _folder, _names in _MOVED.items():
    for _name in _names.split():
        _module = importlib.import_module(f"{__name__}.{_folder}.{_name}")
        sys.modules[f"{__name__}.{_name}"] = globals()[_name] = _module
