"""Figure 1: the complementary pair of Example 9, with its generators at infinity."""

import argparse

import tropmono as tm

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("path", help="the picture to write, such as figure_1.png")
path = parser.parse_args().path

cone = tm.MonomialCone([(1, -tm.INF), (0, 0), (-3, 2)])
generators, apices = cone.generators, cone.dual().generators
names = dict(zip(generators, "hgf", strict=True)) | dict(zip(apices, "cba", strict=True))

tm.plot.cone(cone, labels=names, homogeneous=True).figure.savefig(path, bbox_inches="tight")
for point, name in names.items():
    print(name, "=", (0, *point))
