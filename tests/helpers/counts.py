"""Follows each count on a page to the list that it stands for, as a reader would."""

import re
from functools import cache

from lxml import html
from shelves import Visitor

NUMBER = re.compile(r"\d[\d,]*")
COUNTING_LINK = re.compile(r"(?:All )?(\d[\d,]*) (?:records?|editions|matching names and subjects)")


def number_in(element):
    return int(NUMBER.search(" ".join(element.itertext()))[0].replace(",", ""))


def counts_on(page):
    """Each count, with where it leads."""
    for link in page.xpath("//main//a"):
        if COUNTING_LINK.fullmatch(link.text_content()):
            yield number_in(link), link.get("href")
    for link in page.xpath("//*[@class='band hero']//li/a | //ol[@class='chart']//a"):
        yield number_in(link), link.get("href")
    for count in page.xpath("//ul[contains(@class, 'counts')]/li[not(a[@class='on'])]/span"):
        yield number_in(count), count.getprevious().get("href")
    for count in page.xpath("//ul[@class='chips']//a/span[@class='soft'][not(contains(., ':'))]"):
        yield number_in(count), count.getparent().get("href")
    for count in page.xpath("//ul[@class='matches']//a/span[2]"):
        yield number_in(count), f"/search?with={count.getparent().get('href')[1:]}"
    for count in page.xpath("//h2/span[@class='soft'][not(//nav[@class='pages'])]"):
        members = count.getparent().getnext()
        if more := members.xpath("following-sibling::*[1]/a[starts-with(., 'See them all')]"):
            yield number_in(count), more[0].get("href")
        else:
            assert number_in(count) == len(members), count.getparent().text_content()


class Reader(Visitor):
    def __init__(self, store):
        super().__init__(store)
        self.members = cache(self._members)
        self.followed = 0

    def page(self, address):
        return html.fromstring(self.get(address).raise_for_status().text)

    def _members(self, address):
        found = []
        while address:
            page = self.json(address)
            found += [item["id"].split("/", 3)[3] for item in page["orderedItems"]]
            address = page.get("next", {}).get("id")
        return found

    def check_counts(self, address, every=1):
        """Each must lead to a list of so many. One in so many is also read to its end, and opened as a page."""
        for count, link in dict.fromkeys(counts_on(self.page(address))):
            assert self.json(link)["partOf"]["totalItems"] == count, f"{address} -> {link}"
            self.followed += 1
            if self.followed % every == 0:
                said = self.page(link).xpath("//h1" if link.startswith("/search") else "//h2/span")[0]
                members = self.members(link)
                assert number_in(said) == len(members) == len(set(members)) == count, f"{address} -> {link}"

    def check_whole(self, address):
        """Turning the pages, and opening each group of editions, must reach every match, and none twice."""
        shown, reached, next_page = [], set(), [address]
        while next_page:
            page = self.page(next_page[0])
            shown += [link[1:] for link in page.xpath("//ol[@class='results']/li/h3/a/@href")]
            for link in page.xpath("//ol[@class='results']//a[contains(@href, 'work=')]"):
                assert len(self.members(link.get("href"))) == number_in(link)
                reached.update(self.members(link.get("href")))
            next_page = page.xpath("//a[@rel='next']/@href")
        assert len(shown) == len(set(shown))
        assert reached.union(shown) == set(self.members(address))
