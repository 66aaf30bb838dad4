"""Opens each folder's snapshots with VTK's own readers, and compares the last with solution.csv."""
import csv
import sys

from vtkmodules.vtkIOXML import vtkXMLStructuredGridReader
from vtkmodules.vtkIOXMLParser import vtkXMLDataParser


def listed_snapshots(folder: str) -> list[tuple[float, str]]:
    """The reader of .pvd is ParaView's; this is the parser under it."""
    parser = vtkXMLDataParser()
    parser.SetFileName(f"{folder}/solution.pvd")
    assert parser.Parse() == 1
    assert parser.GetRootElement().GetAttribute("type") == "Collection"
    series = parser.GetRootElement().FindNestedElementWithName("Collection")
    entries = [series.GetNestedElement(k) for k in range(series.GetNumberOfNestedElements())]
    return [(float(e.GetAttribute("timestep")), e.GetAttribute("file")) for e in entries]


def check(folder: str) -> None:
    with open(f"{folder}/solution.csv", encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    snapshots = listed_snapshots(folder)
    reader = vtkXMLStructuredGridReader()
    grid = reader.GetOutput()
    for time, name in snapshots:
        reader.SetFileName(f"{folder}/{name}")
        reader.Update()
        assert grid.GetNumberOfPoints() == len(rows)
        assert grid.GetFieldData().GetArray("TimeValue").GetValue(0) == time
    for k, row in enumerate(rows):
        assert grid.GetPoint(k) == (float(row.pop("x", 0)), float(row.pop("z")), 0)
        for name, value in row.items():
            assert grid.GetPointData().GetArray(name).GetValue(k) == float(value)
    print(f"{folder}: {len(snapshots)} snapshots of {len(rows)} points")


for argument in sys.argv[1:]:
    check(argument)
