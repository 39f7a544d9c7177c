"""Each setting is made wrong in turn, and the doctor must name that one alone."""

import re
import time

import pytest

from support.commands import run
from support.fake_github import READ_TOKEN, Refusal
from support.fake_github.settings import GitHubWithSettings, plain_rule, review_rule, status_rule

SETUP, REFS = ".github/actions/setup/action.yml", "/tools/info/refs"
ADVERTISED = f"001e# service=git-upload-pack\n0000003a{'a' * 40} refs/tags/v1\n003b{'b' * 40} refs/tags/v22\n0000"
STRICT = {"contexts": ["Feedstock verdict"], "checks": [], "strict": True}
REVIEW = {"required_approving_review_count": 1, "dismiss_stale_reviews": False, "require_code_owner_reviews": False}
ADMINS = [{"actor_type": "RepositoryRole", "actor_id": 5}]
LAST_PUSH = {"required_approving_review_count": 0, "require_last_push_approval": True}
NO_FORM = ["push", "pull_request", "workflow_run", "issue_comment", "schedule", "workflow_dispatch"]


@pytest.fixture
def hub(tmp_path, web, monkeypatch, pauses):
    web.serve(REFS, ADVERTISED)
    run("init", "lab", "--git-url", f"{web.url}/tools@v1", status=0)
    with GitHubWithSettings(tmp_path / "lab") as fake:
        for name, value in fake.environment.items():
            monkeypatch.setenv(name, value)
        fake.web = web
        release = fake.add_release("indices-v0.1.0", draft=True)
        fake._upload(str(release["id"]), "9606_sets.tsv", b"A\tset\n", False)
        release["draft"] = False
        yield fake
    assert (fake.complaints, fake.writes()) == ([], [])


def doctor(status, flags=("--allow-private-hosts",)):
    """The checks that are not right, with their verdicts. Each must have a remedy."""
    out = run("doctor", *flags, status=status).out
    lines = re.findall(r"(?m)^(right|wrong|could not tell|off) +([\w ]+): .+\n( +\S)?", out)
    assert len(lines) == 14
    assert all(remedy for verdict, _, remedy in lines if verdict != "right")
    return {name: verdict for verdict, name, _ in lines if verdict != "right"}


def edit(hub, name, old, new):
    text = (hub.folder / name).read_text()
    assert old in text
    (hub.folder / name).write_text(text.replace(old, new))


def setting(**values):
    return lambda hub: vars(hub).update(values)


def rules(*more, **values):
    return setting(rules=[status_rule(), *more], **values)


def selected(*patterns, **more):
    policy = {"github_owned_allowed": True, "patterns_allowed": list(patterns)} | more
    return setting(actions={"enabled": True, "allowed_actions": "selected"}, selected_actions=policy)


def only_events(events, **where):
    rule = {"type": "restrict_action_events", "parameters": {"allowed_events": events}}
    return lambda hub: hub.add_policy(rule, **where)


def classic(admins_too, **more):
    admins = {"url": "https://example.org/", "enabled": admins_too}
    return setting(rules=[], protection={"required_status_checks": STRICT, "enforce_admins": admins} | more)


def downloads(answer):
    def change(hub):
        hub.web.serve("/releases/download/indices-v0.1.0/9606_sets.tsv", answer)
        hub.about["html_url"] = hub.web.url

    return change


def rename_branch(hub):
    hub.about["default_branch"] = "trunk"
    for name in ("bot", "release"):
        edit(hub, f".github/workflows/{name}.yml", "[main, master]", "['tr*']")


WRONG = [
    ("Visibility", lambda hub: (hub.about.update(private=True), hub.pages.update(public=False))),
    ("Issues", lambda hub: hub.about.update(has_issues=False)),
    ("Contributions", lambda hub: hub.about.update(archived=True)),
    ("Contributions", lambda hub: hub.about.update(has_pull_requests=False)),
    ("Contributions", lambda hub: hub.about.update(pull_request_creation_policy="collaborators_only")),
    ("Default branch", lambda hub: hub.about.update(default_branch="trunk")),
    ("Default branch", lambda hub: edit(hub, ".github/workflows/bot.yml", "[main, master]", "['*', '!main']")),
    ("Workflows", setting(workflow_states={"links": "disabled_inactivity"})),
    ("Workflows", lambda hub: (hub.folder / ".github/workflows/submission.yml").unlink()),
    ("Allowed actions", setting(actions={"enabled": False})),
    ("Allowed actions", setting(actions={"enabled": True, "allowed_actions": "local_only"})),
    ("Allowed actions", selected()),
    ("Allowed actions", selected("astral-sh/setup-uv@v10")),
    ("Allowed actions", selected("astral-sh/*", "!actions/attest@*")),
    ("Policies", only_events(NO_FORM)),
    ("Pull requests", setting(may_open_pulls=False)),
    ("Pages", lambda hub: hub.pages.update(build_type="legacy")),
    ("Required status", setting(rules=[])),
    ("Required status", setting(rules=[status_rule("Feedstock bot")])),
    ("Required status", setting(rules=[status_rule(strict=False)])),
    ("Required status", classic(False, required_status_checks=STRICT | {"strict": False})),
    ("Required status", rules(status_rule("Feedstock bot"))),
    ("Required status", rules(status_rule("Validate"))),
    ("Required status", rules(status_rule("Build (9606)"))),
    ("Required status", setting(protection={"required_status_checks": STRICT | {"contexts": ["Validate"]}})),
    ("Merge rules", rules(plain_rule("merge_queue"))),
    ("Merge rules", rules(plain_rule("required_signatures"))),
    ("Merge rules", rules(plain_rule("update"), bypass_actors=ADMINS)),
    ("Merge rules", classic(False, required_signatures={"url": "https://example.org/", "enabled": True})),
    ("Merge rules", classic(True, lock_branch={"enabled": True})),
    ("Reviews", rules(review_rule(0, **LAST_PUSH))),
    ("Reviews", rules(review_rule(1), bypass_actors=ADMINS)),
    ("Reviews", classic(True, required_pull_request_reviews=REVIEW | LAST_PUSH)),
    ("Reviews", setting(rules=[status_rule(), review_rule(1)])),
    ("Reviews", classic(True, required_pull_request_reviews=REVIEW)),
    ("Install URL", lambda hub: hub.web.serve(REFS, 401)),
    ("Install URL", lambda hub: hub.web.serve(REFS, "<html>Sign in</html>")),
    ("Install URL", lambda hub: edit(hub, SETUP, "tools@v1", "tools@v2")),
    ("Install URL", lambda hub: edit(hub, SETUP, "git+http://", "git+ssh://git@")),
    ("Install URL", lambda hub: edit(hub, SETUP, "/tools@v1", "/OWNER/tools")),
    ("Release", setting(releases=[])),
    ("Release", setting(assets=[])),
    ("Release", downloads(404)),
    ("Release", downloads(lambda exchange: exchange.send(200, "A\tset\n"))),
]
RIGHT = [
    setting(),
    rename_branch,
    selected("Astral-sh/setup-uv@*"),
    only_events([*NO_FORM, "issues"]),
    only_events([], enforcement="evaluate"),
    only_events([], include=[".github/workflows/deploy.yml"]),
    only_events(NO_FORM, exclude=[".github/workflows/sub*"]),
    lambda hub: [hub.about.pop(name) for name in ("has_pull_requests", "pull_request_creation_policy")],
    rules(status_rule("Validate the spelling")),
    rules(plain_rule("deletion"), plain_rule("required_linear_history"), review_rule(0)),
    rules(plain_rule("update"), bypass_actors=ADMINS, can_bypass="always"),
    rules(review_rule(0, **LAST_PUSH), maintainers=["one", "two"], can_bypass=None),
    classic(True, required_signatures={"url": "https://example.org/", "enabled": False}),
    classic(False, required_pull_request_reviews=REVIEW),
    setting(rules=[status_rule(), review_rule(1)], maintainers=["one", "two"]),
    rules(review_rule(1), bypass_actors=ADMINS, can_bypass="pull_requests_only"),
    lambda hub: edit(hub, SETUP, "tools@v1", "tools@0123abc"),
    lambda hub: edit(hub, SETUP, f'"gesel-feedstock[r] @ git+{hub.web.url}/tools@v1"', "."),
    lambda hub: edit(hub, SETUP, f"gesel-feedstock[r] @ git+{hub.web.url}/tools@v1", ".[r]"),
    lambda hub: edit(hub, SETUP, f'"gesel-feedstock[r] @ git+{hub.web.url}/tools@v1"', f"git+{hub.web.url}/tools"),
]
UNCLEAR = [
    ("Reviews", rules(review_rule(1), bypass_actors=ADMINS, can_bypass=None)),
    ("Merge rules", lambda hub: (hub.rules.append(plain_rule("update")), hub.about.pop("permissions"))),
    ("Allowed actions", selected(verified_allowed=True)),
    ("Policies", lambda hub: hub.add_policy({"type": "restrict_actions_actors", "parameters": {"allowed_actors": []}})),
    ("Policies", setting(fault=lambda _, __, path: Refusal(404, "Not Found") if "policies" in path else None)),
    ("Pages", setting(fault=lambda _, __, path: "dropped before" if path == "/pages" else None)),
    ("Install URL", lambda hub: hub.web.serve(REFS, 503)),
]


@pytest.mark.parametrize(("name", "change"), WRONG)
def test_a_wrong_setting_is_named(hub, name, change):
    change(hub)
    assert doctor(1) == {name: "wrong"}


@pytest.mark.parametrize("change", RIGHT)
def test_an_unusual_setting_that_works_is_right(hub, change):
    change(hub)
    assert doctor(0) == {}


@pytest.mark.parametrize(("name", "change"), UNCLEAR)
def test_what_cannot_be_seen_is_not_called_right(hub, name, change):
    change(hub)
    assert doctor(0) == {name: "could not tell"}


def test_some_settings_are_shown_only_to_an_administrator(hub, monkeypatch):
    monkeypatch.setenv("GITHUB_TOKEN", READ_TOKEN)
    assert doctor(0) == dict.fromkeys(["Allowed actions", "Policies", "Pull requests"], "could not tell")
    assert "fine-grained" in run("doctor", status=0).out


def test_pages_that_is_off_is_shown_as_off(hub):
    hub.about["has_pages"] = False
    assert doctor(0) == {"Pages": "off"}
    assert run("doctor", "--allow-private-hosts").out.endswith("13 right, 0 wrong, 0 could not tell, 1 off.\n")
    hub.about["private"] = True
    assert "The site will be public" in run("doctor", status=1).out


@pytest.mark.parametrize(("value", "verdict"), [("false", "wrong"), ("true", None), ("yes", "could not tell")])
def test_a_private_repository_is_told_that_its_site_is_public(hub, value, verdict):
    hub.about["private"], hub.pages["public"] = True, True
    edit(hub, "feedstock.toml", "[limits]", f"public_search_page = {value}\n[limits]")
    assert doctor(1).get("Pages") == verdict
    assert ("its Pages site is public" in run("doctor", status=1).out) == (verdict == "wrong")


@pytest.mark.parametrize("first", ["", "/actions/workflows", "/releases"])
@pytest.mark.parametrize("says_how_long", [True, False])
def test_a_rate_limit_is_reported_and_not_waited_out(hub, pauses, first, says_how_long):
    headers = {"x-ratelimit-remaining": "0", "x-ratelimit-reset": str(int(time.time()) + 2990)}
    refused = []

    def limit(_, __, path):
        if refused or path.startswith(first):
            refused.append(path)
            return Refusal(403, "API rate limit exceeded", headers if says_how_long else {})
        return None

    hub.fault = limit
    ran = run("doctor", "--allow-private-hosts", status=3)
    assert ("rate limit" in ran.err, len(refused), pauses) == (True, 1, [])
    assert f"in {50 if says_how_long else 1} min" in ran.err


def test_the_install_url_gets_no_token_and_no_request_if_it_is_private(hub):
    seen = []
    hub.web.serve(REFS, lambda exchange: (seen.append(exchange.headers), exchange.send(200, ADVERTISED)))
    assert (doctor(0, flags=()), seen) == ({"Install URL": "could not tell"}, [])
    assert (doctor(0), [headers["Authorization"] for headers in seen]) == ({}, [None])


@pytest.mark.parametrize(
    ("state", "why"), [("disabled_inactivity", "60 days"), ("disabled_fork", "fork"), ("disabled_manually", "by hand")]
)
def test_each_disabled_schedule_is_named_with_its_cause_and_remedy(hub, state, why):
    scheduled = [path for path in hub.folder.glob(".github/workflows/*") if "schedule:" in path.read_text()]
    hub.workflow_states = {path.stem: state for path in scheduled}
    out = " ".join(run("doctor", "--allow-private-hosts", status=1).out.split())
    assert scheduled
    for path in scheduled:
        assert re.search(rf"{path.name} [^.]*{why}", out)
        assert f"gh workflow enable {path.name} --repo lab/feedstock" in out
