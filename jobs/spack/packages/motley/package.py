# mypy: ignore-errors
"""The Spack recipe. docs/building.md says how to use it."""
from spack.package import CMakePackage, depends_on, variant, version


class Motley(CMakePackage):
    """Parallel graph coloring for MPI and OpenMP."""

    # `spack dev-build` takes the source from the checkout.
    has_code = False
    version("main")

    variant("mpi", default=True, description="Color on several ranks, with METIS")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.21:", type="build")
    depends_on("cli11@2.1:", type="build")
    depends_on("nlohmann-json@3.11:", type="build")
    depends_on("expat")
    depends_on("fmt@9: +pic")
    depends_on("highway@1.0.3:")
    depends_on("iconv")
    depends_on("libarchive")
    depends_on("utf8proc")
    depends_on("zlib-api")
    depends_on("mpi", when="+mpi")
    depends_on("metis@5:", when="+mpi")

    def cmake_args(self) -> list[str]:
        return [self.define_from_variant("MOTLEY_MPI", "mpi"), self.define("BUILD_TESTING", self.run_tests)]
