"""Issues, the times of comments, and the events that GitHub sends about an issue."""

import json
from datetime import UTC, datetime

from support.fake_github.branches import Branches
from support.fake_github.routing import BOT, one, route, user, within


class Issues(Branches):
    def reset_issues(self):
        self.issues, self.seconds = [], 1_800_000_000

    def now(self):
        """GitHub's clock, which moves on a second whenever it is read."""
        self.seconds += 1
        return datetime.fromtimestamp(self.seconds, UTC).strftime("%Y-%m-%dT%H:%M:%SZ")

    def open_issue(self, body, author="ada"):
        """Returns the issue and its event."""
        issue = self._create_issue({"title": "New collection", "body": body})
        issue["user"] = user(author)
        return issue, json.dumps({"action": "opened", "issue": issue})

    def edit_issue(self, issue, body):
        """Returns the event."""
        changes, issue["body"] = {"body": {"from": issue["body"]}}, body
        return json.dumps({"action": "edited", "issue": issue, "changes": changes})

    def comment_on_issue(self, issue, login, body, association="NONE"):
        """Returns the event."""
        comment = self.add_comment(issue["number"], body, login)
        comment["created_at"] = comment["updated_at"] = self.now()
        comment |= {"user": user(login), "author_association": association}
        return json.dumps({"action": "created", "issue": issue, "comment": comment})

    def edit_comment(self, issue, event, body, sender=None):
        """Edits the comment of an earlier event, or deletes it if `body` is None. Returns the event."""
        comment = one(self.comments, "id", str(json.loads(event)["comment"]["id"]))
        about = {"issue": issue, "sender": user(sender) if sender else comment["user"]}
        if body is None:
            self.comments.remove(comment)
            return json.dumps(about | {"action": "deleted", "comment": comment})
        changes, comment["body"], comment["updated_at"] = {"body": {"from": comment["body"]}}, body, self.now()
        return json.dumps(about | {"action": "edited", "comment": comment, "changes": changes})

    def answers(self, issue):
        """The texts of the bot's comments."""
        return [c["body"] for c in self.comments if (c["issue"], c["user"]["login"]) == (issue["number"], BOT)]

    @route("GET", r"/issues/(\d+)", "issues:read")
    def _issue(self, _, number):
        return one(self.issues, "number", number)

    # Issues count from 1000. These two routes come before those for pull requests, and add the times.

    @route("POST", r"/issues/(\d{4,})/comments", "issues:write")
    def _create_issue_comment(self, fields, number):
        comment = self._create_comment(fields, number)
        comment["created_at"] = comment["updated_at"] = self.now()
        return comment

    @route("PATCH", r"/issues/comments/(\d+)", "issues:write pull-requests:write")
    def _edit_and_date_comment(self, fields, key):
        comment = self._edit_comment(fields, key)
        comment["updated_at"] = self.now()
        return comment

    @route("GET", "/issues", "issues:read")
    def _issues(self, query):
        return [
            i for i in self.issues if i["user"]["login"] == query["creator"] and query["state"] in ("all", i["state"])
        ]

    @route("POST", "/issues", "issues:write")
    def _create_issue(self, fields):
        number = 1000 + len(self.issues)
        urls = {"url": f"{self.base}/issues/{number}", "html_url": f"{self.html}/issues/{number}"}
        within(fields["body"], 65_535)
        self.issues.append(
            fields | urls | {"number": number, "state": "open", "user": {"login": BOT}, "created_at": self.now()}
        )
        return self.issues[-1]

    @route("PATCH", r"/issues/(\d+)", "issues:write")
    def _edit_issue(self, fields, number):
        issue = one(self.issues, "number", number)
        issue.update(fields)
        return issue
