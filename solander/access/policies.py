"""A file's own read policies. It has none if it is open; otherwise any one of them admits."""

from collections.abc import Collection, Iterable
from datetime import date, timedelta

from solander.store.records import File, Policy


def admits(
    policies: tuple[Policy, ...], today: str, *, signed_in: bool, groups: Collection[str]
) -> bool:
    return not policies or any(
        policy.start <= today <= (policy.end or today)
        and (
            policy.who == "everyone"
            or (
                signed_in and (policy.who == "signed-in" or any(g in groups for g in policy.groups))
            )
        )
        for policy in policies
    )


def turning_days(policies: Iterable[Policy]) -> set[str]:
    """The days on which one of them begins, or has ended."""
    days = set()
    for policy in policies:
        days |= {policy.start} if policy.start else set()
        days |= (
            {(date.fromisoformat(policy.end) + timedelta(1)).isoformat()} if policy.end else set()
        )
    return days


def opening_day(file: File, today: str) -> str:
    """When it opens to everyone, if that lies ahead."""
    return min(
        (p.start for p in file.policies if p.who == "everyone" and p.start > today), default=""
    )


def opens_wider(before: File, after: File, today: str) -> bool:
    """Could anyone, today or later, read or know of it who could not?"""
    both = (*before.policies, *after.policies)
    days = {today, *(day for day in turning_days(both) if day > today)}
    people = [
        (False, ()),
        (True, ()),
        *((True, (group,)) for policy in both for group in policy.groups),
    ]
    return (after.listed and not before.listed) or any(
        admits(after.policies, day, signed_in=signed_in, groups=groups)
        and not admits(before.policies, day, signed_in=signed_in, groups=groups)
        for day in days
        for signed_in, groups in people
    )
