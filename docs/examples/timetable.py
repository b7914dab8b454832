"""Exams in as few slots as can be, so that no student has two at once."""
import itertools

import networkx as nx

import motley

STUDENTS = [("algebra", "physics", "chemistry"), ("algebra", "history"), ("history", "latin", "music"),
            ("physics", "music"), ("chemistry", "biology"), ("biology", "latin")]

clashes = nx.Graph()
for exams in STUDENTS:
    clashes.add_edges_from(itertools.combinations(exams, 2))

timetable = motley.color(clashes, improve=1.0, balance=True)
for slot, exams in enumerate(timetable.classes(), 1):
    print(f"slot {slot}: {', '.join(exams)}")
print(f"{timetable.count} slots; {', '.join(sorted(timetable.report['clique']))} all clash")
