"""A GitHub that also has a repository's settings. At first, they are all as the manual asks."""

import base64

from support.fake_github.routing import Refusal, one, route
from support.fake_github.server import FakeGitHub

# Only WRITE_TOKEN, which stands for an administrator's, has this.
ADMIN = "administration:write"


def status_rule(context="Feedstock verdict", strict=True):
    parameters = {"required_status_checks": [{"context": context}], "strict_required_status_checks_policy": strict}
    return {"type": "required_status_checks", "ruleset_id": 1, "parameters": parameters}


def plain_rule(kind):
    return {"type": kind, "ruleset_id": 1}


def review_rule(approvals, **more):
    off = ("dismiss_stale_reviews_on_push", "require_code_owner_review", "require_last_push_approval")
    parameters = dict.fromkeys((*off, "required_review_thread_resolution"), False)
    parameters["required_approving_review_count"] = approvals
    return {"type": "pull_request", "ruleset_id": 1, "parameters": parameters | more}


class GitHubWithSettings(FakeGitHub):
    def __init__(self, folder):
        """`folder` holds the files of the default branch."""
        super().__init__()
        self.folder = folder
        self.about = {"private": False, "has_issues": True, "has_pages": True, "archived": False}
        self.about |= {"has_pull_requests": True, "pull_request_creation_policy": "all"}
        self.about["permissions"] = {"admin": True, "push": True, "pull": True}
        self.pages = {"html_url": "https://lab.example.org/feedstock/", "build_type": "workflow"}
        self.actions = {"enabled": True, "allowed_actions": "all"}
        self.selected_actions, self.workflow_states, self.policies = {}, {}, []
        self.may_open_pulls = True
        self.rules, self.bypass_actors, self.protection = [status_rule()], [], None
        self.can_bypass = "never"
        """Whether the token's user is among the bypass actors. With None, GitHub does not say."""
        self.maintainers = ["maintainer"]

    def _act(self, exchange, url, *more):
        status, body, headers = super()._act(exchange, url, *more)
        return status, body | self.about if self.api.url + url.path == self.base else body, headers

    def add_policy(self, rule, enforcement="active", include=("~ALL",), exclude=()):
        policy = {"id": len(self.policies) + 1, "name": "Ours", "target": "actions", "enforcement": enforcement}
        policy["conditions"] = {"workflow_path": {"include": list(include), "exclude": list(exclude)}}
        self.policies.append(policy | {"source_type": "Repository", "source": "lab/feedstock", "rules": [rule]})

    @route("GET", r"/contents/(\.github/.+|feedstock\.toml)", "contents:read")
    def _workflow_file(self, _, name):
        if not (self.folder / name).is_file():
            raise Refusal(404, "Not Found")
        content = base64.encodebytes((self.folder / name).read_bytes()).decode()
        return {"type": "file", "path": name, "encoding": "base64", "content": content}

    @route("GET", "/actions/workflows", "actions:read")
    def _workflows(self, _):
        found = [
            {"path": f".github/workflows/{path.name}", "state": self.workflow_states.get(path.stem, "active")}
            for path in self.folder.glob(".github/workflows/*")
        ]
        return {"total_count": len(found), "workflows": found}

    @route("GET", "/actions/permissions", ADMIN)
    def _actions_permissions(self, _):
        return self.actions

    @route("GET", "/actions/permissions/selected-actions", ADMIN)
    def _selected_actions(self, _):
        assert self.actions["allowed_actions"] == "selected"
        return self.selected_actions

    @route("GET", "/actions/permissions/workflow", ADMIN)
    def _workflow_permissions(self, _):
        return {"default_workflow_permissions": "read", "can_approve_pull_request_reviews": self.may_open_pulls}

    @route("GET", "/actions/policies", ADMIN)
    def _policies(self, _):
        brief = [{key: policy[key] for key in policy.keys() - {"rules", "conditions"}} for policy in self.policies]
        return {"total_count": len(brief), "policies": brief}

    @route("GET", r"/actions/policies/(\d+)", ADMIN)
    def _policy(self, _, key):
        return one(self.policies, "id", key)

    @route("GET", "/rules/branches/(.+)", "")
    def _branch_rules(self, *_):
        return self.rules

    @route("GET", r"/rulesets/(\d+)", "")
    def _ruleset(self, _, key):
        about = {"id": int(key), "name": "Main", "source": "lab/feedstock", "enforcement": "active"}
        if self.can_bypass:
            about["current_user_can_bypass"] = self.can_bypass
        return about | {"bypass_actors": self.bypass_actors}

    @route("GET", "/branches/([^/]+)/protection", ADMIN)
    def _protection(self, *_):
        if self.protection is None:
            raise Refusal(404, "Branch not protected")
        return self.protection

    @route("GET", "/branches/([^/]+)", "contents:read")
    def _branch_summary(self, _, name):
        return {"name": name, "protection": {"enabled": self.protection is not None}}

    @route("GET", "/collaborators", ADMIN)
    def _collaborators(self, _):
        people = [(login, True) for login in self.maintainers] + [("reader", False)]
        return [{"login": login, "permissions": {"pull": True, "push": may, "admin": may}} for login, may in people]
