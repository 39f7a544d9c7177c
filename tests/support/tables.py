"""Tables in every container, and what `add` makes of them."""

import csv
import gzip
import io
import json
from pathlib import Path

import openpyxl
import xlwt
from odf import opendocument, table, text

from support.commands import run
from support.stock import lines, write

FLAGS = ["--title", "New", "--description", "Sets.", "--maintainer", "The lab", "--source", "Our screen"]


def delimited(rows, separator=",", encoding="utf-8", quoting=csv.QUOTE_MINIMAL):
    csv.writer(buffer := io.StringIO(), delimiter=separator, quoting=quoting).writerows(rows)
    return buffer.getvalue().encode(encoding)


def xlsx(sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    workbook.save(buffer := io.BytesIO())
    return buffer.getvalue()


def xls(sheets):
    workbook = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = workbook.add_sheet(name)
        for y, row in enumerate(rows):
            for x, cell in enumerate(row):
                sheet.write(y, x, cell)
    workbook.save(buffer := io.BytesIO())
    return buffer.getvalue()


def ods(sheets):
    document = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        document.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for value in row:
                kind = {"valuetype": "string"} if isinstance(value, str) else {"valuetype": "float", "value": value}
                line.addElement(cell := table.TableCell(**kind))
                cell.addElement(text.P(text=str(value)))
    document.write(buffer := io.BytesIO())
    return buffer.getvalue()


WORKBOOKS = {"xlsx": xlsx, "xls": xls, "ods": ods}
CONTAINERS = {
    "csv": delimited,
    "csv from R": lambda rows: delimited(rows, quoting=csv.QUOTE_NONNUMERIC),
    "csv with semicolons": lambda rows: delimited(rows, ";", "cp1252"),
    "tsv": lambda rows: delimited(rows, "\t"),
    "packed UTF-16": lambda rows: gzip.compress(delimited(rows, "\t", "utf-16")),
    **{name: lambda rows, write=write: write({"Sheet1": rows}) for name, write in WORKBOOKS.items()},
}


def add_table(stock, data, *flags, status=0, name="table.csv"):
    """Adds a table that lies outside the feedstock. Rows are written as CSV."""
    path = write(stock.root.parent / name, delimited(data) if isinstance(data, list) else data)
    return run("add", path, "--manifest", stock.save().manifest, *FLAGS, *flags, status=status)


def added_rows(stock):
    entry = json.loads(stock.manifest.read_bytes())[-1]
    return [line.split("\t") for line in lines(Path(stock.root, entry["url"]))]


def added_sets(stock):
    """The sets of the last entry's file, as they are written there."""
    return {name: genes for name, _, *genes in added_rows(stock)}
