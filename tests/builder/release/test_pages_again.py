"""A failed deployment of the search page can be run again."""

import yaml

from support.stock import ROOT


def test_each_attempt_deploys_an_artifact_of_its_own():
    job = yaml.safe_load((ROOT / ".github/workflows/release.yml").read_text())["jobs"]["page"]
    inputs = {step["uses"].partition("@")[0]: step.get("with") for step in job["steps"] if "uses" in step}
    name = inputs["actions/upload-pages-artifact"]["name"]
    assert "${{ github.run_attempt }}" in name
    assert inputs["actions/deploy-pages"]["artifact_name"] == name
