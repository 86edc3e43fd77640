from tests.support.deposit import Walk, depositor


def test_the_shipped_process(repo):
    walk = Walk(depositor(repo), repo.collection)
    assert walk.at == "questions/1"
    walk.until("licence")
    assert walk.send().status == 422
    assert walk.send(go="back").status == 200
    assert walk.at == "verify/1"
