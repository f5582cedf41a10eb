"""Figure 2: what the nondominated points of Example 20 dominate, and the search region."""

import argparse

import tropmono as tm

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("path", help="the picture to write, such as figure_2.png")
path = parser.parse_args().path

cone = tm.nondominated_set(tm.Problem([[-3, 1, 1], [2, 1, 1]], upper=1)).cone()
names = dict(zip(cone.generators, "hg", strict=True))

tm.plot.cone(cone, labels=names).figure.savefig(path, bbox_inches="tight")
for point, name in names.items():
    print(name, "=", point)
print("apices:", cone.dual().generators)
