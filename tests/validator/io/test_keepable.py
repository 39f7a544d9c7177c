import pytest

from validator.io.keepable import keepable_link


@pytest.mark.parametrize(
    "rest",
    [
        "ada:hunter2@a.invalid/t.csv",
        "hunter2@a.invalid",
        "a.invalid/t.csv?X-Amz-Date=1&X-Amz-Signature=hunter2",
        "a.invalid/t.csv?sv=2022&sig=hunter2",
        "a.invalid/t.csv?%74oken=hunter2",
        "a.invalid/t.csv?private_link=hunter2",
        "a.invalid/t.csv?apiKey=hunter2",
        "a.invalid/t.csv;jsessionid=hunter2",
        "a.invalid/t.csv#access_token=hunter2",
        "a.invalid/eyJhbGciOiJIUzI1.eyJzdWIiOiIx.hunter2/t.csv",
    ],
)
def test_a_secret_link_is_left_out_with_a_note_that_does_not_repeat_it(rest, caplog):
    assert keepable_link(f"https://{rest}") is None
    assert ("is not recorded" in caplog.text, "hunter2" in caplog.text) == (True, False)


@pytest.mark.parametrize(
    "rest",
    [
        "a.invalid/signatures/token.csv?download=1",
        "a.invalid/geneSetLibrary?mode=text&libraryName=MSigDB_Oncogenic_Signatures",
        "a.invalid/uc?export=download&id=1BxiMVs0XRA5nFMdKvBdBZjgmUUqptlbs",
        "a.invalid/t?keyword=liver&author=me&design=2&barcode=3",
    ],
)
def test_a_public_link_is_kept(rest, caplog):
    assert (keepable_link(f"https://{rest}"), caplog.text) == (f"https://{rest}", "")


def test_a_path_is_no_link(caplog):
    assert (keepable_link("tables/t.csv"), caplog.text) == (None, "")
