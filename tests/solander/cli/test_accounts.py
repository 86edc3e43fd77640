from tests.support.processes import command


def test_disabling_and_enabling(repo):
    client = repo.client("ada")
    assert command(repo.path, "user", "disable", "Ada@example.org").returncode == 0
    assert [one.get("/account").status for one in (client, repo.client("ada"))] == [302, 302]
    assert command(repo.path, "user", "enable", "ada@example.org").returncode == 0
    assert repo.client("ada").get("/account").status == 200
