"""The published client, unchanged, against a real server."""

from dspace_rest_client.client import DSpaceClient
from dspace_rest_client.models import Item
from msgspec.structs import replace

from solander.store.database import disconnect
from solander.store.records import Policy
from tests.support.processes import server
from tests.support.repo import PASSWORD


def test_dspace_rest_client_signs_in_lists_searches_reads_and_downloads(repo):
    closed = replace(
        repo.file("thesis.txt", b"Kelp grows."), policies=(Policy(start="2999-01-01"),)
    )
    uuid = repo.add({"dc.contributor.author": "Ann"}, title="Kelp forests", files=[closed])
    for number in range(22):
        repo.add(title=f"Moss {number}")
    email, handle = repo.account("admin").email, repo.seen(uuid).handle
    disconnect()
    with server(repo.path) as running:
        # It has a Solr address too, which nothing here uses.
        client = DSpaceClient(
            f"{running.url}/server/api", email, PASSWORD, f"{running.url}/solr", None, proxies={}
        )
        with client.session:
            client.session.trust_env = False
            assert client.authenticate()

            [community] = client.get_communities(top=True)
            assert [one.name for one in client.get_communities_iter()] == ["Faculty"]
            assert [one.name for one in client.get_collections(community=community)] == ["Articles"]

            [hit] = client.search_objects("kelp", filters={"f.author": "Ann,equals"})
            assert len({one.uuid for one in client.search_objects_iter("moss")}) == 22
            item = Item(client.get_item(hit.uuid).json())
            assert (item.uuid, item.metadata["dc.title"][0]["value"]) == (uuid, "Kelp forests")
            assert client.resolve_identifier_to_dso(handle).uuid == uuid

            [bundle] = client.get_bundles(parent=item)
            [bitstream] = client.get_bitstreams(bundle=bundle)
            assert client.download_bitstream(bitstream.uuid).content == b"Kelp grows."
            [policy] = client.get_resource_policies_iter(parent=bitstream.uuid)
            assert policy.startDate == "2999-01-01"
