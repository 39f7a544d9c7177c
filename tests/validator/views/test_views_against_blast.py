"""A collection is a volume, and a set is a sequence."""

import os
import random
import shutil
import struct

import pytest

from support.commands import need_program, run, spawn
from support.stock import built_sets, gmt

SIZES = {"va": 12, "vb": 7, "vc": 9}
FIRST_GENE = {"va": 0, "vb": 20, "vc": 40}


def blast(*command, **options):
    return spawn(*command, env=os.environ | {"BLAST_USAGE_REPORT": "false"}, **options)


@pytest.fixture(scope="module")
def volumes(tmp_path_factory):
    """Each set has one gene of its own, whose Entrez ID is the sequence's GI."""
    need_program("makeblastdb", "ncbi-blast+")
    folder = tmp_path_factory.mktemp("volumes")
    for name, size in SIZES.items():
        fasta = "".join(f">gi|{1000 + FIRST_GENE[name] + n}\nACGTACGT\n" for n in range(size))
        flags = ["-dbtype", "nucl", "-parse_seqids", "-blastdb_version", "4", "-out", name, "-title", f"Title {name}"]
        blast("makeblastdb", *flags, input=fasta, cwd=folder)
    return folder


def random_graph(rng, stock):
    """BLAST counts positions across volumes, so graphs that filter by position have one collection."""
    by_position = rng.random() < 0.6
    members = [rng.choice(list(SIZES))] if by_position else list(SIZES)
    size, group, opened = SIZES[members[0]], "", set()
    for number in range(rng.randint(1, 6)):
        name = f"view{number}"
        chosen = {members[-1], *rng.sample(members, rng.randint(0, min(2, len(members))))}
        opened |= chosen & SIZES.keys()
        listed = rng.sample(sorted(chosen), len(chosen))
        rows = ["DBLIST " + " ".join(rng.choice([m, f'"{m}"']) for m in listed), "# a comment"]
        if rng.random() < 0.3:
            rows.append(f"TITLE The {name}")
        if by_position and rng.random() < 0.4:
            rows += [f"FIRST_OID {rng.randint(1, size // 2)}", f"LAST_OID {rng.randint(size // 2, size)}"]
        if by_position and rng.random() < 0.4:
            bits = (rng.getrandbits(32) | rng.getrandbits(32)) >> (32 - size) << (32 - size)
            stock.write(f"{name}.mask", struct.pack(">II", size - 1, bits))
            rows.append(f"OIDLIST {name}.mask")
        if rng.random() < 0.3:
            ids = sorted(rng.sample(range(1000, 1060), 45))
            binary = struct.pack(f">II{len(ids)}I", 0xFFFFFFFF, len(ids), *ids)
            stock.write(f"{name}.genes", rng.choice([binary, "".join(f"{n}\n" for n in ids)]))
            rows.append(f"GILIST {name}.genes")
        text = "\n".join(rng.sample(rows, len(rows))) + "\n"
        grouped = rng.random() < 0.2
        group += f"ALIAS_FILE {name}.nal\n{text}" * grouped
        stock.write(f"{name}.nal", f"TITLE Overruled\nDBLIST {members[0]}\n" if grouped else text)
        members.append(name)
    if group:
        stock.write("index.alx", group)
    return members[-1], sorted(opened)


@pytest.mark.parametrize("seed", range(40))
def test_sets_and_title_agree_with_blastdbcmd(stock, volumes, seed):
    shutil.copytree(volumes, stock.root, dirs_exist_ok=True)
    for name, size in SIZES.items():
        genes = range(FIRST_GENE[name], FIRST_GENE[name] + size)
        stock.add(gmt([(str(1000 + n), "a set", [f"GENE{n}"]) for n in genes]), name=name, title=f"Title {name}")
    top, opened = random_graph(random.Random(seed), stock)
    names = [str(1000 + FIRST_GENE[name] + n) for name in opened for n in range(SIZES[name])]
    listed = blast("blastdbcmd", "-db", top, "-dbtype", "nucl", "-entry", "all", "-outfmt", "%o", status=None)
    theirs = [names[int(position)] for position in listed.out.split()]
    if not theirs:
        assert stock.validate("--view", f"{top}.nal").only("empty-view")
        return
    out = stock.build("--view", f"{top}.nal")
    run("verify", out, status=0)
    assert [name for name, _, _ in built_sets(out)] == theirs
    info = blast("blastdbcmd", "-db", top, "-dbtype", "nucl", "-info").out
    assert f"Database: {stock.provenance()['view']['title']}" == info.split("\n")[0]
