"""Every data set that the toolkit or an experiment can download: its address, its check and its credit."""

from typing import NamedTuple


class Counts(NamedTuple):
    """What a complete download holds. ``blob`` is the Git blob id of a known copy of the file."""

    vertices: int
    arcs: int
    blob: str | None = None


class Dataset(NamedTuple):
    """A file and where it comes from.

    A publisher may compress a file anew, so its ``check`` is the counts. A copy that is pinned to a
    commit cannot change, so its ``check`` is the Git blob id that it must have.
    """

    address: str
    check: Counts | str
    credit: str

    @property
    def file_name(self) -> str:
        return self.address.rpartition("/")[2]


SNAP_URL = "https://snap.stanford.edu/data"
_GITHUB = "https://raw.githubusercontent.com"
_PROTEINS = "Reproducibility/Data/proteins"
_WEB = "Leskovec, Lang, Dasgupta and Mahoney (2009), from SNAP"
_ALBERT = "Albert, Jeong and Barabási (1999), from SNAP"
_MCAULEY = "McAuley and Leskovec (2012), from SNAP"
_ARXIV = "Leskovec, Kleinberg and Faloutsos ({}), from SNAP"

_FROM_SNAP = {
    "web-BerkStan": (Counts(685_230, 7_600_595, "bfc13626b33b84f3c7f6b753b5fa1b7399bb954e"), _WEB),
    "web-Google": (Counts(875_713, 5_105_039, "a87f8b7b1c6491b84c6321863117ef2a6b624bdb"), _WEB),
    "web-NotreDame": (Counts(325_729, 1_497_134, "f39f3aed686a6f85dbb5c90b5a41243f19073307"), _ALBERT),
    "web-Stanford": (Counts(281_903, 2_312_497, "2ea760f194746a4eb828ded01fdbc0f253e5f5ef"), _WEB),
    "ca-AstroPh": (Counts(18_772, 396_160, "4cef4a43ff78e476401b09e32cdaa0e1578a53ef"), _ARXIV.format(2007)),
    "cit-HepPh": (Counts(34_546, 421_578, "2ef383a439f4af5384cbd39285cddca9bc723fa4"), _ARXIV.format(2005)),
    "facebook_combined": (Counts(4_039, 88_234, "c35a3c7b9b0fa1b6c0cf2b692a12db17a0345b04"), _MCAULEY),
    "soc-Slashdot0902": (Counts(82_168, 948_464, "34bb4a0fcd7bfb0d843656073d87762916ab2830"), _WEB),
}
SNAP = {name: counts for name, (counts, _) in _FROM_SNAP.items()}  # which ``read_graph`` takes by name

_ENIGMA = f"{_GITHUB}/MICA-MNI/ENIGMA/d66a7ef320a913f9441bf1089b44f1dad11e5724/enigmatoolbox/datasets/matrices"
_HCP = "the Human Connectome Project, through the ENIGMA Toolbox"
_COMPNET = f"{_GITHUB}/CompNet/MultiplexCentrality/9069d5eee92f64accfb63b87bf2e1ccb962abd37/data"
_CONNECTOMES = {
    "funcMatrix_ctx": "8eab0a4bffa1e81e1ce4731f9d07713234bb869b",
    "strucMatrix_ctx": "d813987015c6398128abc0a9d5ee45c0d03b8055",
    "funcMatrix_ctx_schaefer_200": "2422c0f0f9f8cc7e5ebfcb1c0aa6272364a5bdfb",
    "strucMatrix_ctx_schaefer_200": "83cd8ac08add94fd111b0dfeff42947d64625293",
}
_MULTIPLEXES = {
    "Lazega-Law-Firm": ("Lazega-Law-Firm_Multiplex_Social", "fd5a10d8c00b836ad32fc624df6b6d302c6fd9f5", "Lazega"),
    "CS-Aarhus": ("CS-Aarhus_Multiplex_Social", "bf4a35eeff38f09a7f68b803eacfae4d6107d1b5", "Aarhus University"),
    "drosophila_genetic": ("Drosophila_Multiplex_Genetic", "6e4338435353e4b4c54e90fd3daa269691021bae", "BioGRID"),
}

DATASETS = {
    **{name: Dataset(f"{SNAP_URL}/{name}.txt.gz", *known) for name, known in _FROM_SNAP.items()},
    **{name: Dataset(f"{_ENIGMA}/hcp_connectivity/{name}.csv", blob, _HCP) for name, blob in _CONNECTOMES.items()},
    **{
        name: Dataset(f"{_COMPNET}/{folder}/Dataset/{name}_multiplex.edges", blob, f"{by}, through De Domenico")
        for name, (folder, blob, by) in _MULTIPLEXES.items()
    },
    "STRING-yeast": Dataset(
        "https://stringdb-downloads.org/download/protein.physical.links.v12.0/4932.protein.physical.links.v12.0.txt.gz",
        Counts(5_925, 352_606, "a4de1305dd41d9b10481d2730f3c88a26c5a1f90"),
        "Szklarczyk and others (2023), from STRING 12.0",
    ),
    "collins2007": Dataset(
        f"{_GITHUB}/Cecca/ugraph/193d39c6dd994a37ea4f845f39ab04e76b1d4846/{_PROTEINS}/collins2007.txt",
        "929d0d7fb3d2f6900974663b58590b10c4b98135",
        "Collins and others (2007)",
    ),
    "krogan2006": Dataset(
        f"{_GITHUB}/Cecca/ugraph/c80f784ce4b8b2eef3b2406eeb8b75f4c6ac687a/{_PROTEINS}/krogan2006_core.txt",
        "91edf11863042ccf166f01ea560a24e648d12718",
        "Krogan and others (2006)",
    ),
    "gavin2006": Dataset(
        f"{_GITHUB}/Cecca/ugraph/c80f784ce4b8b2eef3b2406eeb8b75f4c6ac687a/{_PROTEINS}/"
        "gavin2006_socioaffinities_rescaled.txt",
        "04e563bc7e9d37e460da68d9342ec1bbec50371f",
        "Gavin and others (2006)",
    ),
    "CYC2008": Dataset(
        f"{_GITHUB}/YSHebron/scl-bioinfo/f972e12ddb55024bffebe14b4b78fafa1c24eab5/eval/CYC2008.txt",
        "f366da5feda731656ea2e9fadf9dae91b99d79b3",
        "Pu, Wong, Turner, Cho and Wodak (2009)",
    ),
    "foodweb-baydry": Dataset(
        f"{_GITHUB}/networkit/networkit/17427915b5b8d39fdd602e5247cd96bb8138d79c/input/foodweb-baydry.konect",
        "8ef4e5598d97975f0987204643350b722ee91bb5",
        "Ulanowicz and others, from KONECT",
    ),
}
