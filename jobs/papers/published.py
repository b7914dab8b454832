"""The figures that the papers print, for jobs/reproduce.py to set beside ours."""

BLOCKS = (1, 2, 4, 8, 12)

# Gebremedhin and Manne, Table II. For each of BLOCKS: colors after phases 1 and 3, conflicts, S_par.
ALGORITHM_1 = {
    "mrng2": ["5 5 0 1", "5 5 0 1.1", "5 5 0 3.1", "5 5 8 4.8", "5 5 18 6.7"],
    "mrng3": ["5 5 0 1", "5 5 2 2", "5 5 4 3.4", "5 5 0 5.5", "5 5 12 8.6"],
    "598a": ["11 11 0 1", "12 12 4 2", "12 12 12 3", "12 12 36 4.2", "12 12 42 5.2"],
    "m14b": ["13 13 0 1", "13 13 2 1.5", "14 14 14 3", "13 13 16 5", "13 13 36 6.4"],
    "dense1": ["122 122 0 1", "142 142 30 2", "137 137 94 3.5", "129 129 94 5.6", "121 124 78 3.4"],
    "dense2": ["377 377 0 1", "382 382 68 1.7", "400 400 98 3.4", "407 407 254 5.8", "399 399 210 9"],
}

# Table III: colors after phases 1, 2 and 4, conflicts after phases 1 and 2, S_par.
ALGORITHM_2 = {
    "mrng2": ["5 5 5 0 0 1", "5 5 5 0 0 1.4", "5 5 5 2 0 2.2", "5 5 5 16 0 3.6", "5 5 5 12 0 4.4"],
    "mrng3": ["5 5 5 0 0 1", "5 5 5 0 0 2.2", "5 5 5 0 0 3.5", "5 5 5 4 0 5.6", "5 5 5 24 0 6"],
    "598a": [
        "11 10 10 0 0 1",
        "12 10 10 14 0 1.8",
        "11 10 10 22 0 2.6",
        "12 11 11 40 0 2.4",
        "12 11 11 50 0 2.4",
    ],
    "m14b": [
        "13 11 11 0 0 1",
        "13 12 12 2 0 2.1",
        "14 12 12 6 0 3.4",
        "13 12 12 12 0 4.8",
        "13 11 11 22 0 4",
    ],
    "dense1": [
        "122 122 122 0 0 1",
        "135 122 122 26 0 1.5",
        "132 122 122 40 0 2.5",
        "126 122 122 104 0 3.4",
        "123 121 122 150 2 0.7",
    ],
    "dense2": [
        "377 376 376 0 0 1",
        "376 376 376 66 0 2",
        "394 376 376 112 0 3.7",
        "398 376 376 164 0 5.4",
        "399 376 376 232 2 8.4",
    ],
}

# Cavallo and Scaletta, Table 2: the least and most colors among their versions of Jones-Plassmann,
# largest degree first and smallest degree last, and the colors of their greedy algorithm.
CAVALLO = {
    "v10.gra": [(6, 6), (6, 6), (6, 6), (6, 6)],
    "v100.gra": [(78, 78), (78, 78), (78, 78), (78, 78)],
    "v1000.gra": [(751, 752), (751, 751), (751, 751), (752, 752)],
    "kegg_dag_uniq.gra": [(4, 4), (3, 4), (4, 4), (4, 4)],
    "amaze_dag_uniq.gra": [(4, 4), (4, 4), (4, 4), (4, 4)],
    "nasa_dag_uniq.gra": [(5, 5), (4, 4), (4, 4), (5, 5)],
    "arXiv_sub_6000-1.gra": [(29, 30), (27, 28), (26, 27), (31, 31)],
    "xmark_dag_uniq.gra": [(4, 6), (4, 4), (3, 3), (5, 5)],
    "yago_sub_6642.gra": [(8, 9), (6, 6), (7, 7), (9, 9)],
    "go_sub_6793.gra": [(7, 7), (5, 6), (6, 6), (8, 8)],
    "pubmed_sub_9000-1.gra": [(13, 14), (9, 9), (10, 10), (14, 14)],
    "vchocyc_dag_uniq.gra": [(5, 5), (4, 4), (4, 4), (5, 5)],
    "mtbrv_dag_uniq.gra": [(6, 6), (4, 4), (4, 4), (5, 5)],
    "ba10k2d.gra": [(8, 9), (5, 5), (3, 3), (8, 8)],
    "ba10k5d.gra": [(12, 13), (7, 7), (8, 8), (13, 13)],
    "citeseer_sub_10720.gra": [(11, 12), (9, 10), (10, 10), (12, 12)],
    "anthra_dag_uniq.gra": [(5, 5), (4, 4), (4, 4), (5, 5)],
    "ecoo_dag_uniq.gra": [(5, 6), (4, 4), (4, 4), (5, 5)],
    "agrocyc_dag_uniq.gra": [(5, 6), (4, 4), (4, 5), (5, 5)],
    "rgg_n_2_15_s0.graph": [(14, 15), (13, 13), (13, 13), (14, 14)],
    "human_dag_uniq.gra": [(5, 5), (4, 5), (4, 4), (5, 5)],
    "rgg_n_2_16_s0.graph": [(16, 17), (15, 15), (14, 16), (17, 17)],
}

# Hasenplaugh et al., by serial and parallel order: color ratio, efficiency, speedup on 12 cores.
HASENPLAUGH = {
    ("natural", "random"): (1.011, 0.417, 7.039),
    ("lf", "llf"): (1.021, 1.058, 7.980),
    ("sl", "sll"): (1.037, 1.092, 6.082),
}
