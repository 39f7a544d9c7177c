"""Pull requests, comments, labels and check runs."""

from support.fake_github.routing import BOT, one, route, within


class Pulls:
    def reset_pulls(self):
        self.pulls, self.comments, self.check_runs = [], [], []

    def open_pull(self, head, base="0" * 40, author="ada", branch="my-sets"):
        number = len(self.pulls) + 1
        pull = {
            "number": number,
            "state": "open",
            "url": f"{self.base}/pulls/{number}",
            "issue_url": f"{self.base}/issues/{number}",
            "html_url": f"{self.html}/pull/{number}",
            "user": {"login": author},
            "labels": [],
            "head": {"sha": head, "label": f"{author}:{branch}", "repo": {"full_name": f"{author}/feedstock"}},
            "base": {"ref": "main", "sha": base},
        }
        self.pulls.append(pull)
        return pull

    def add_comment(self, number, body, login):
        key = next(self._ids)
        url = f"{self.base}/issues/comments/{key}"
        self.comments.append({"id": key, "url": url, "issue": int(number), "body": body, "user": {"login": login}})
        return self.comments[-1]

    @route("GET", "/pulls", "pull-requests:read")
    def _pulls(self, query):
        return [p for p in self.pulls if (p["state"], p["head"]["label"]) == (query["state"], query["head"])]

    @route("GET", r"/pulls/(\d+)", "pull-requests:read")
    def _pull(self, _, number):
        return one(self.pulls, "number", number)

    @route("GET", r"/issues/(\d+)/comments", "issues:read pull-requests:read")
    def _comments(self, _, number):
        return [comment for comment in self.comments if comment["issue"] == int(number)]

    @route("POST", r"/issues/(\d+)/comments", "issues:write pull-requests:write")
    def _create_comment(self, fields, number):
        return self.add_comment(number, within(fields["body"], 65_535), BOT)

    @route("PATCH", r"/issues/comments/(\d+)", "issues:write pull-requests:write")
    def _edit_comment(self, fields, key):
        comment = one(self.comments, "id", key)
        comment["body"] = within(fields["body"], 65_535)
        return comment

    @route("DELETE", r"/issues/comments/(\d+)", "issues:write pull-requests:write")
    def _delete_comment(self, _, key):
        self.comments.remove(one(self.comments, "id", key))

    @route("POST", r"/issues/(\d+)/labels", "issues:write pull-requests:write")
    def _add_labels(self, names, number):
        labels = one(self.pulls, "number", number)["labels"]
        labels += [{"name": name} for name in names if {"name": name} not in labels]
        return labels

    @route("DELETE", r"/issues/(\d+)/labels/(.+)", "issues:write pull-requests:write")
    def _remove_label(self, _, number, name):
        labels = one(self.pulls, "number", number)["labels"]
        labels.remove(one(labels, "name", name))

    @route("GET", r"/commits/(\w+)/check-runs", "checks:read")
    def _check_runs(self, query, sha):
        runs = [run for run in self.check_runs if (run["head_sha"], run["name"]) == (sha, query["check_name"])]
        return {"total_count": len(runs), "check_runs": runs}

    @route("POST", "/check-runs", "checks:write")
    def _create_check_run(self, fields):
        within(fields["output"]["summary"], 65_534)
        within(fields["output"]["annotations"], 50)
        self.check_runs.append(fields | {"id": next(self._ids)})
        return self.check_runs[-1]
