"""Short ways to write layouts, as documents and as workbooks."""

import io

import xlsxwriter

from solander.site.layout.types import (
    BoxSpec,
    Cell,
    Field,
    FieldCell,
    FieldRow,
    Layout,
    Row,
    Security,
    Tab,
)


def box(name, *fields, level="public", groups=(), policy=(), **rest):
    fields = tuple(Field(field) if isinstance(field, str) else field for field in fields)
    rows = (FieldRow((FieldCell(fields),)),) if fields else ()
    return BoxSpec(name, security=Security(level, groups, policy), rows=rows, **rest)


def tab(name, *boxes, level="public", groups=(), policy=(), **rest):
    return Tab(name, security=Security(level, groups, policy), rows=(Row((Cell(boxes),)),), **rest)


def layout(*parts, **rest):
    """Without any tab, all the boxes stand in one."""
    boxes = tuple(part for part in parts if isinstance(part, BoxSpec))
    tabs = tuple(part for part in parts if isinstance(part, Tab))
    return Layout(tabs=tabs or (tab("main", *(one.name for one in boxes)),), boxes=boxes, **rest)


def group(*names, rendering="table", **rest):
    return Field(
        names[0], rendering=rendering, members=tuple(Field(name, name) for name in names), **rest
    )


USUAL = {
    "tab": "ENTITY=Publication SHORTNAME=main LABEL=Main PRIORITY=0 LEADING=n SECURITY=PUBLIC",
    "tab2box": "ENTITY=Publication TAB=main ROW=1 ROW_STYLE= CELL_STYLE= BOXES=details",
    "box": (
        "ENTITY=Publication SHORTNAME=details TYPE= LABEL=Details COLLAPSED=n CONTAINER=y"
        " MINOR=n SECURITY=PUBLIC"
    ),
    "box2metadata": (
        "ENTITY=Publication BOX=details ROW=1 CELL=1 FIELDTYPE=METADATA METADATA=dc.title"
        " VALUE= BUNDLE= LABEL=Title RENDERING= LABEL_AS_HEADING=n VALUES_INLINE=n ROW_STYLE="
    ),
    "metadatagroups": (
        "ENTITY=Publication PARENT=dc.contributor.author METADATA=dc.contributor.author RENDERING="
    ),
    "box2metrics": "ENTITY=Publication BOX=details METRIC_TYPE=view",
    "tabpolicy": "ENTITY=Publication SHORTNAME=main METADATA= GROUP=",
    "boxpolicy": "ENTITY=Publication SHORTNAME=details METADATA= GROUP=",
}


def workbook(**sheets):
    """Each line is given as it differs from the usual one. None leaves a sheet or column out."""
    tables = {}
    for number, (name, pairs) in enumerate(USUAL.items()):
        usual = dict(pair.split("=") for pair in pairs.split())
        lines = sheets.get(name, [{}] if number < 4 else [])
        if lines is not None:
            merged = [usual | line for line in lines]
            columns = [
                c
                for c in {**usual, **{k: 0 for line in lines for k in line}}
                if all(m.get(c, "") is not None for m in merged)
            ]
            tables[name] = [
                columns,
                *([line.get(column, "") for column in columns] for line in merged),
            ]
    return spreadsheet(tables)


def spreadsheet(tables):
    target = io.BytesIO()
    with xlsxwriter.Workbook(target, {"in_memory": True, "strings_to_formulas": False}) as book:
        for name, rows in tables.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return target.getvalue()
