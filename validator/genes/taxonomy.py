"""Checks that taxonomy IDs name real, current taxa."""

import json
import time
from collections.abc import Iterable

from validator.core.errors import Failure
from validator.core.finding import Finding
from validator.core.general_rules import NOT_CHECKED
from validator.core.quoting import quote
from validator.core.rule import Rule, Topic
from validator.genes import organisms
from validator.genes.library import GeneLibrary
from validator.io.sources import Network

UNKNOWN_TAXON = Rule(
    "unknown-taxon",
    "error",
    Topic.SPECIES,
    what="NCBI has no such taxon",
    remedy="Look it up in NCBI Taxonomy",
)
MERGED_TAXON = Rule(
    "merged-taxon",
    "error",
    Topic.SPECIES,
    what="NCBI has merged it into another",
    remedy="Use the ID in the hint",
)

# One page of NCBI's answer.
_BATCH = 20
# NCBI allows five requests a second without a key.
_PAUSE_SECONDS = 0.25


def taxon_findings(taxids: Iterable[str], api: str, library: GeneLibrary) -> dict[str, Finding]:
    """Returns what is wrong with each taxid, or why it was not checked. Sound ones are left out."""
    network, distinct = library.network, sorted(set(taxids))
    findings = {}
    for taxid in distinct:
        # A feedstock with gene files under the old ID has published a database under it.
        if (current := organisms.merged_into(taxid)) and _lacks_genes(taxid, library):
            findings[taxid] = _merged(taxid, current, organisms.scientific_name(current) or "")
    uncommon = [taxid for taxid in distinct if not organisms.scientific_name(taxid)]
    for start in range(0, len(uncommon), _BATCH):
        if start and not network.offline:
            time.sleep(_PAUSE_SECONDS)
        batch = uncommon[start : start + _BATCH]
        answers = {} if network.offline else _ask(batch, api, network)
        for taxid in batch:
            if finding := _judge(taxid, answers, network.offline):
                findings[taxid] = finding
    return findings


def _lacks_genes(taxid: str, library: GeneLibrary) -> bool:
    """Tells whether the species is known to have no gene files."""
    try:
        return not library.out_of_reach and library.genes(taxid) is None
    except Failure:
        return False


def _ask(taxids: list[str], api: str, network: Network) -> dict[str, tuple[str, str] | None]:
    """Asks NCBI for the current ID and name of each taxid.

    One that NCBI does not know gets None. In an outage the answer is empty.
    """
    url = f"{api.rstrip('/')}/taxonomy/taxon/{','.join(taxids)}/dataset_report"
    answers: dict[str, tuple[str, str] | None] = {}
    try:
        with network.open(url) as source:
            reports = json.loads(source.file.read(1 << 24))["reports"]
        for report in reports:
            taxon = report.get("taxonomy") or {}
            asked = report.get("query") or (taxids if len(taxids) == 1 else [])
            if "tax_id" in taxon:
                current = str(int(taxon["tax_id"]))
                name = str(taxon.get("current_scientific_name", {}).get("name", ""))
                for taxid in [*asked, *taxon.get("secondary_tax_ids", []), current]:
                    answers[str(taxid)] = (current, name)
            elif report.get("errors"):
                answers |= dict.fromkeys(map(str, asked))
    except (Failure, ValueError, LookupError, TypeError, AttributeError):
        return {}
    return answers


def _judge(taxid: str, answers: dict[str, tuple[str, str] | None], offline: bool) -> Finding | None:
    if taxid not in answers:
        why = "--offline was given" if offline else "NCBI did not answer"
        message = f'Whether NCBI knows the taxon "{taxid}" was not checked: {why}.'
        return NOT_CHECKED.finding(
            message, "Run the check again online, or later.", field="species"
        )
    answer = answers[taxid]
    if answer is None:
        return UNKNOWN_TAXON.finding(
            f'NCBI has no taxon "{taxid}".', f"{organisms.FIND_TAXID}.", field="species"
        )
    current, name = answer
    return _merged(taxid, current, name) if current != taxid else None


def _merged(taxid: str, current: str, name: str) -> Finding:
    message = f'NCBI has merged the taxon "{taxid}" into "{current}", {quote(name)}.'
    return MERGED_TAXON.finding(message, f'Use "{current}".', field="species")
