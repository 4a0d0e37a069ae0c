"""solver.py COUNT [FEATURE...]: checks the CSV of `hashlab exercise`, on standard input.

It works each exercise as a student would, from the formulas in the task's own words."""
import csv
import math
import re
import sys


def formula(text, size=None):
    text = text.replace("mod(k,7)", "(k%7)").replace("mod", "%").replace("·", "*").replace("^", "**")
    text = re.sub(r"⌊(.*) / (\d+)⌋", r"((\1) // \2)", text).replace(")/2", ")//2")
    text = re.sub(r"(\d)([kij])", r"\1*\2", text.replace("h(k)", "h").replace("i(", "i*("))
    return lambda m, **names: eval(text.replace(f"% {size}", f"% {m}").replace(f"// {size}", f"// {m}"), names)


def said(pattern, task):
    found = re.search(pattern, task)
    return found and found.group(1)


def path(task, first, m, k):
    home = said(r"h\(k\) = (.*?)\.( |$)", task)
    h = home and formula(home, first)(m, k=k)
    if "Start with p" in task:
        while True:
            yield h
            k //= 32
            h = (5 * h + 1 + k) % m
    s = said(r"s = (.*?)\. ", task)
    s = s and formula(s, first)(m, k=k)
    while "While s is 0" in task and (s == 0 or math.gcd(s, m) > 1):
        s += 1
    probe = formula(said(r"is (?:the )?slot (.*?)(, where|, taken|\. )", task), first)
    yield from (probe(m, h=h, i=i, k=k, s=s) % m for i in range(m))


def open_table(task, m, steps, seen):
    first, slots, probes, order = m, [None] * m, 0, []

    def search(k):
        visited = []
        for slot in path(task, first, len(slots), k):
            visited.append(slot)
            if slots[slot] in (None, k):
                break
        return visited

    def place(k):
        visited = search(k)
        at = next(slot for slot in visited if slots[slot] in (None, "<del>"))
        for i, slot in enumerate(visited if "nearer its own home" in task else []):
            if slots[slot] is not None and (slot - next(path(task, first, len(slots), slots[slot]))) % len(slots) < i:
                for later, earlier in zip(visited[:i:-1], visited[-2::-1]):
                    slots[later] = slots[earlier]
                at = slot
                break
        slots[at] = k

    load = said(r"load past ([\d.]+)", task)
    room = int(float(load) * m) if load else int(said(r"takes (\d+) keys", task) or 999)
    for verb, k in steps:
        visited = search(k)
        probes += len(visited)
        seen |= {"wrap"} if visited != sorted(visited) else set()
        seen |= {"tombstone"} if verb == "get" and "<del>" in [slots[slot] for slot in visited] else set()
        if verb == "del":
            slots[visited[-1]] = "<del>"
        if verb == "put" and len(order) == room:
            old = [key for key in slots if key] if load else order
            slots = [None] * int(said(r"(?:grows to|rebuilt with) (\d+)", task))
            seen.add("growth")
            for key in old:
                place(key)
        if verb == "put":
            place(k)
            order.append(k)
    return [str(key or "-") for key in slots], probes


def chains(task, m, steps, seen):
    home, at_end = formula(said(r"h\(k\) = (.*?)\. ", task), m), "end of its bin" in task
    table, probes, order = [[] for _ in range(m)], 0, []

    def add(k):
        chain = table[home(len(table), k=k)]
        chain.insert(len(chain) if at_end else 0, k)

    for _, k in steps:
        probes += len(table[home(len(table), k=k)])
        if len(order) == (3 * m // 4 if at_end else m) and re.search("grows to|bins double", task):
            table = [[] for _ in range(2 * m)]
            seen.add("growth")
            for key in order if at_end else order[::-1]:
                add(key)
        add(k)
        order.append(k)
    return [",".join(map(str, chain)) or "-" for chain in table], probes


def two_levels(task, m, steps, _):
    bucket_of, slots = formula(said(r"h\(k\) = (.*?)\. ", task)), []
    for j in range(m):
        keys = [k for _, k in steps if bucket_of(m, k=k) == j]
        own = ["-"] * len(keys) ** 2
        for k in keys:
            own[formula(said(f"Bucket {j} uses (.*?)\\. ", task) or "0")(m, k=k)] = str(k)
        slots += own
    return slots, None


def bloom(task, m, steps, seen):
    functions = [formula(said(r"h1\(k\) = (.*?) and", task)), formula(said(r"h2\(k\) = (.*?)\. ", task))]
    bits = {f(m, k=k) for verb, k in steps for f in functions if verb == "put"}
    if any(all(f(m, k=k) in bits for f in functions) for verb, k in steps if verb == "get"):
        seen.add("false-positive")
    return [str(int(bit in bits)) for bit in range(m)], None


rows = list(csv.DictReader(sys.stdin))
assert len({frozenset(row["keys"].split()) for row in rows}) == len(rows) == int(sys.argv[1])
assert max(int(row["probes"]) for row in rows) - min(int(row["probes"]) for row in rows) <= 2
for row in rows:
    task, features = row["task"], set()
    operations = [(verb, int(k)) for verb, k in map(str.split, row["operations"].split(";"))]
    solve = bloom if "Bloom" in task else two_levels if "two-level" in task else chains if "empty chains" in task else open_table
    answer, count = solve(task, int(row["slots"]), operations, features)
    assert answer == row["answer"].split(), (row, answer)
    assert count in (None, int(row["probes"])), (row, count)
    assert features >= set(sys.argv[2:]), (row, features)
