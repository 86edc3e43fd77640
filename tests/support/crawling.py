"""Visits the pages of a repository as a reader would."""

from solander.site import current_site
from solander.store import items


def crawl(client, every=1):
    """Each item's page, tabs and edit forms, and the tree. Returns how many pages it saw."""
    urls = ["/", "/communities", "/search"]
    urls += [f"/handle/{node.handle}" for node in current_site().tree.nodes.values()]
    for item in list(items.load_all())[::every]:
        closed = item.record.withdrawn or item.record.visibility == "restricted"
        urls += [] if closed else [f"/items/{item.uuid}", f"/items/{item.uuid}/full"]
    seen = set(urls)
    for url in urls:
        page = client.get(url)
        assert page.status in (200, 301), url
        assert not page.all("[data-failed]"), url
        assert page.status == 301 or len(page.all("h1")) == 1, url
        links = page.attributes("href", "[data-tab], .box-tools a")
        links.append(page.headers.get("Location", "/"))
        urls += [link for link in links if link not in seen]
        seen.update(links)
    return len(urls)
