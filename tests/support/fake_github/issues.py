"""Issues."""

from support.fake_github.routing import BOT, one, route, within


class Issues:
    def reset_issues(self):
        self.issues = []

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
        self.issues.append(fields | urls | {"number": number, "state": "open", "user": {"login": BOT}})
        return self.issues[-1]

    @route("PATCH", r"/issues/(\d+)", "issues:write")
    def _edit_issue(self, fields, number):
        issue = one(self.issues, "number", number)
        issue.update(fields)
        return issue
