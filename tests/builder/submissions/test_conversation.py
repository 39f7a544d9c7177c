"""Questions, answers and the other replies, job by job."""

import json
import random
import re

import pytest

from builder.submissions.commands import Command, command_lines, read_command
from builder.submissions.record import checksum
from builder.submissions.thread import MARKER

from support.desk import FILE, FIRST
from support.forms import form_body
from support.pulls import commit
from support.stock import MANY, write
from support.tables import delimited, xlsx

ROWS = [
    ["organ", "lane", "gene", "species"],
    *(["XY"[n // 4], "PQ"[n % 2], MANY[n], "mouse" if n == 7 else "human"] for n in range(8)),
]
PLAIN = [row[:3] for row in ROWS]
BY_ORGAN, BY_LANE = {"X": MANY[:4], "Y": MANY[4:8]}, {"P": MANY[:8:2], "Q": MANY[1:8:2]}


def number_of(desk, words):
    return re.search(rf"(?m)^(\d+)\. [^<\n]*{words}", desk.text)[1]


@pytest.fixture
def asked(desk):
    desk.open(form_body(delimited(PLAIN).decode()))
    desk.organ, desk.lane = (f"/answer {number_of(desk, column)}" for column in ("organ", "lane"))
    return desk


def test_an_answer_is_taken_and_listed_and_the_maintainer_is_told_once(asked):
    assert ("A question" in asked.text, '**2 sets**, such as `"P"` with 4 genes' in asked.text) == (True, True)
    event = asked.reply(asked.lane)
    assert (asked.sets(), "`/set set-column lane`" in asked.text) == (BY_LANE, True)
    asked.answer(event), asked.reply("/recheck")
    assert ["`/accept`" in note for note in asked.notes] == [True]


def test_of_two_quick_answers_the_later_counts_and_neither_answers_the_next_question(desk):
    desk.open(form_body(delimited(ROWS).decode()))
    first, second = (desk.say("ada", f"/answer {number_of(desk, column)}") for column in ("organ", "lane"))
    desk.answer(first), desk.answer(second)
    assert ("several species" in desk.text, "set-column lane" in desk.text, len(desk.notes)) == (True, True, 1)
    desk.reply("/answer 1")
    assert desk.sets() == BY_LANE | {"Q": MANY[1:7:2]}


def test_an_edited_answer_is_still_about_its_question_and_a_deleted_one_is_gone(asked, github):
    event = asked.reply(asked.lane)
    asked.answer(github.edit_comment(asked.issue, event, asked.organ))
    assert asked.sets() == BY_ORGAN
    asked.answer(github.edit_comment(asked.issue, event, None))
    assert ("A question" in asked.text, "Answers in force" in asked.text) == (True, False)


def test_an_answer_outlasts_an_edit_of_the_body_but_not_its_question(asked, github):
    asked.reply(asked.lane)
    asked.answer(github.edit_issue(asked.issue, form_body(delimited(PLAIN[:-1]).decode(), title="Newer")))
    assert asked.sets() == BY_LANE | {"Q": MANY[1:7:2]}
    other = [["organ", "batch", "gene"], *PLAIN[1:]]
    asked.answer(github.edit_issue(asked.issue, form_body(delimited(other).decode())))
    assert ("A question" in asked.text, "Not in force" in asked.text) == (True, True)


def test_an_answer_outlasts_many_later_versions(asked):
    asked.reply(asked.lane)
    for number in range(6):
        asked.reply(f"/set title Version {number}")
    assert (asked.sets(), len(asked.text.partition("\n")[0]) < 1500) == (BY_LANE, True)


def test_conditions_add_up_and_can_be_changed_and_taken_back(desk):
    desk.open(form_body(delimited([["gene", "x"], *([MANY[n], n + 0.5] for n in range(6))]).decode()))
    for text, genes in [
        ('/set keep "x>1"', MANY[1:6]),
        ("/set keep x<4", MANY[1:4]),
        ("/set keep x > 2", MANY[2:4]),
        ("/unset keep\n/set top 1", MANY[:1]),
    ]:
        desk.reply(text)
        assert desk.sets() == {"Liver markers": genes}


@pytest.mark.parametrize(
    "text",
    [
        "/set keep p<0.05",
        '/set keep "p<0.05"',
        "`/set keep p<0.05`",
        "/SET --keep=“p<0.05”",
        "Thanks!\r\n/set keep p&lt;0.05\r\n\r\nOn Monday, a bot\r\n<bot@a.invalid> wrote:\r\n/answer 2",
        "> /answer 1\n\n/set keep `'p<0.05'`\n\n-----Original Message-----\n/unset keep",
    ],
)
def test_ways_to_write_a_command(text):
    assert [read_command(*line) for line in command_lines(text)] == [Command("set", "keep", ["p<0.05"])]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("/anwser 1", "Did you mean `/answer`"),
        ("/answer two", "one number"),
        ("/answer 1 2", "one number"),
        ("/answer 19", "no option 19"),
        ("/set kep x>1", '"keep"'),
        ("/set top many\n/set title New", "valid integer"),
        ("/unset", "one name"),
    ],
)
def test_a_mistyped_command_gets_one_line_once_and_changes_nothing(asked, text, words):
    asked.answer(asked.reply(text))
    (note,) = asked.notes
    assert (words in note, "\n" in note, "Answers in force" in asked.text) == (True, False, False)


@pytest.mark.parametrize(
    ("login", "text"),
    [("eve", "/answer 1"), ("eve", "/anwser"), ("ada", "Thank you"), ("ada", "/usr/bin/R fails"), ("boss", "/assign")],
)
def test_a_strangers_answer_and_other_comments_get_nothing(asked, login, text):
    writes = len(asked.github.writes())
    asked.reply(text, login)
    assert len(asked.github.writes()) == writes
    asked.reply("/recheck", "boss")
    assert ("A question" in asked.text, asked.notes) == (True, [])


def test_accept_takes_the_answers_that_were_shown_and_an_edited_comment_is_none(asked, github):
    asked.reply(asked.lane)
    edited = github.edit_comment(asked.issue, asked.say("boss", "Fine"), "/accept")
    assert asked.job(edited, "locate").out == ""
    asked.say("ada", "/set set-column organ")
    asked.accept()
    assert "set-column lane" in github.pulls[0]["body"]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.slow
def test_any_order_of_the_runs_ends_in_the_same_state_with_no_comment_twice(asked, github, seed):
    rng, gone = random.Random(seed), asked.say("ada", "/set title Gone")
    deeds = [
        lambda: asked.say("ada", asked.organ),
        lambda: asked.say("eve", asked.organ),
        lambda: asked.say("ada", "/set top many"),
        lambda: github.edit_comment(asked.issue, gone, None),
        lambda: github.edit_issue(asked.issue, form_body(delimited(PLAIN).decode(), title="Last")),
        lambda: asked.say("boss", "/set top 3"),
    ]
    first = asked.say("ada", asked.lane)
    waiting, checked = [gone, first, deeds.pop(0)(), asked.opened], []
    while deeds or waiting or checked:
        step = rng.choice([one for one in (deeds, waiting, checked) if one])
        taken = step.pop(rng.randrange(len(step)))
        if step is deeds:
            waiting += [taken()] * rng.randint(1, 2)
        elif step is waiting:
            checked += [asked.check(taken)] * rng.randint(1, 2)
        else:
            asked.comment(*taken)
    shown = re.sub(r"This is version.*", "", asked.text.partition("\n")[2])
    hidden = [one.partition("\n")[0] for one in github.answers(asked.issue)]
    asked.reply("/recheck")
    assert asked.text.partition("\n")[2].startswith(shown)
    assert asked.sets() == {"X": MANY[:3], "Y": MANY[4:7]}
    assert ('`"Last"`' in shown, len(set(hidden)), len(github.answers(asked.issue))) == (True, len(hidden), len(hidden))


def test_a_workbook_of_many_sheets_gets_short_comments_with_a_link_to_the_rest(desk, monkeypatch, tmp_path):
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", str(tmp_path / "summary"))
    rows = [["gene", "avg_log2FC", "p_val_adj"], *([g.lower(), n - 9.5, n / 100] for n, g in enumerate(MANY))]
    desk.open(desk.body(xlsx({f"Cell type number {n}": rows for n in range(57)}), species="human"))
    for reply in ("/set keep p_val_adj<0.3", "/set sheet Nope", "/unset sheet"):
        desk.reply(reply)
        unfolded = re.sub(r"(?s)<details>.*?</details>|<!--.*?-->", "", desk.text)
        assert (len(desk.text) < 8000, unfolded.count("\n") < 35, "/actions/runs/" in unfolded) == (True, True, True)
    assert "guessed spellings" in (tmp_path / "summary").read_text()


def test_under_an_older_workflow_the_comment_says_that_replies_are_not_read(desk):
    write(desk.stock.root / ".github/workflows/submission.yml", "# Starts only on /recheck and /accept.")
    desk.open(form_body(delimited(PLAIN).decode()))
    assert ("Replies are not read" in desk.text, "`/answer" in desk.text) == (True, False)


def test_a_record_of_an_earlier_release_can_be_accepted(desk, github):
    commit(desk.stock.use_entry_files().root)
    desk.answer(desk.opened)
    new = json.loads(desk.record(1).read_bytes())
    old = {name: new[name] for name in ("issue", "body_sha256", "report")}
    text = json.dumps(old | {"fields": {"Collection title": "T"}, "understood": [], "files": new["change"]["files"]})
    write(desk.record(1), text + "\n")
    answer = {"run": 1, "sha256": checksum(text), "body_sha256": new["body_sha256"], "passed": True, "shown_at": None}
    github.comments[0]["body"] = f"{MARKER}{json.dumps({'answers': [answer], 'pull': None})} -->\nPassed"
    desk.accept()
    assert desk.committed(FILE) == FIRST
