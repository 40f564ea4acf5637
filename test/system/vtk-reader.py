"""Prints, as JSON, what VTK's own readers find in every file that a run's collections list."""
import json
import os
import sys

from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLImageDataReader, vtkXMLPolyDataReader
from vtkmodules.vtkIOXMLParser import vtkXMLDataParser


def tuples(array):
    return [array.GetTuple(row) for row in range(array.GetNumberOfTuples())]


def arrays(data):
    return {data.GetArrayName(index): tuples(data.GetArray(index)) for index in range(data.GetNumberOfArrays())}


def centre(data, cell):
    bounds = [0] * 6
    data.GetCellBounds(cell, bounds)
    return [(bounds[2 * axis] + bounds[2 * axis + 1]) / 2 for axis in range(3)]


def read(collection, reader_type):
    if not os.path.exists(os.path.join(sys.argv[1], collection)):
        return
    parser = vtkXMLDataParser()
    parser.SetFileName(os.path.join(sys.argv[1], collection))
    if not parser.Parse():
        sys.exit(f"{collection} is not XML")
    listed = parser.GetRootElement().GetNestedElement(0)
    for index in range(listed.GetNumberOfNestedElements()):
        entry = listed.GetNestedElement(index)
        reader = reader_type()
        reader.SetFileName(os.path.join(sys.argv[1], entry.GetAttribute("file")))
        reader.Update()
        data = reader.GetOutput()
        if collection == "shapes.pvd":
            sizes = vtkCellSizeFilter()
            sizes.SetInputData(data)
            sizes.Update()
            data = sizes.GetOutput()
        yield {
            "time": float(entry.GetAttribute("timestep")),
            "centres": [centre(data, cell) for cell in range(data.GetNumberOfCells())],
            **arrays(data.GetFieldData()),
            **arrays(data.GetCellData()),
            **arrays(data.GetPointData()),
        }


json.dump(
    {
        "fields": list(read("fields.pvd", vtkXMLImageDataReader)),
        "particles": list(read("particles.pvd", vtkXMLPolyDataReader)),
        "shapes": list(read("shapes.pvd", vtkXMLPolyDataReader)),
    },
    sys.stdout,
)
