"""Run by pvpython: prints, as JSON, what ParaView finds in each step of an output directory."""

import json
import sys

from paraview import servermanager, simple

fields = simple.PVDReader(FileName=f"{sys.argv[1]}/solution.pvd")
markers = simple.PVDReader(FileName=f"{sys.argv[1]}/core.pvd")
labels = fields.TimestepValues
steps = []
for label in list(labels) if hasattr(labels, "__len__") else [labels]:
    markers.UpdatePipeline(label)
    curves = servermanager.Fetch(markers)
    tip = curves.GetPoint(0)
    probe = simple.ProbeLocation(Input=fields, ProbeType="Fixed Radius Point Source")
    probe.ProbeType.Center = tip
    probe.UpdatePipeline(label)
    at_tip = servermanager.Fetch(probe).GetPointData()
    grid = servermanager.Fetch(fields)
    kinds = curves.GetCellData().GetArray("kind")
    steps.append({
        "label": label,
        "at_tip": [at_tip.GetArray(name).GetValue(0) for name in sys.argv[2:]],
        "arrays": fields.PointData.keys(),
        "cell_type": grid.GetCellType(0),
        "ranks": grid.GetPointData().GetArray("rank").GetRange(),
        "bounds": grid.GetBounds(),
        "marker_kinds": [kinds.GetValue(k) for k in range(curves.GetNumberOfCells())],
        "marker_bounds": curves.GetBounds(),
    })
print(json.dumps(steps))
