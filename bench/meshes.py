#!/usr/bin/env python3
"""Check with trimesh that plots in each mesh format are closed and consistently oriented."""

import itertools
import subprocess

import peers
import plot

# A ball, a curve, voxels that meet along edges and at corners, and a surface that the window cuts.
SHAPES = [
    (1, "x^2+y^2+z^2", 8),
    (*plot.SURFACES["equation (3)"], 32),
    (2, "(x^2-1/4)^2+(y^2-1/4)^2+(z-x)^2+(x+y)^2*(x-y)^2*z^2*(y+x*z)^2", 4),
    (3, "x*y*(x^2-y^2)*z-1/9", 12),
    (*plot.SURFACES["Barth's sextic"], 24),
    (*plot.SURFACES["tangle cube"], 13),
]


def main() -> None:
    peers.enter_environment()
    peers.pip_install("trimesh", "lxml", "networkx", "scipy")
    import trimesh

    choices = itertools.product(SHAPES, ("stl", "obj", "3mf"), ([], ["--smooth"]))
    for shape, extension, options in choices:
        path = peers.WORK / f"mesh.{extension}"
        line = [*plot.command(*shape), *options, "-o", str(path)]
        subprocess.run(line, check=True, stdout=subprocess.DEVNULL)
        mesh = trimesh.load_mesh(path)
        mesh.merge_vertices()
        if not (mesh.is_watertight and mesh.is_winding_consistent and mesh.volume > 0):
            raise SystemExit(f"not a closed and oriented mesh: {line}")
    print(f"{6 * len(SHAPES)} meshes are closed and consistently oriented")


if __name__ == "__main__":
    main()
