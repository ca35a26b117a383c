"""A higher-priority post, at each instruction of the compiled ring that it could come before.

Whatever the two calls return and leave behind must be what a plain queue gives for one of them
and then the other. So nothing is lost, doubled, reordered or miscounted.
"""

from collections import Counter
from copy import deepcopy
from dataclasses import dataclass, field
from itertools import count, product

import pytest

from bench.emulator import Probe
from bench.masking import POLICIES, SOURCES


def event(serial, source):
    return serial * SOURCES + source


@dataclass
class Model:
    """The documented behaviour, written the slow and obvious way."""

    capacity: int
    policy: str
    queue: list = field(default_factory=list)
    dropped: Counter = field(default_factory=Counter)
    coalesced: int = 0
    high_water: int = 0

    def post(self, new):
        """Returns the event that this one cost, or 0."""
        if len(self.queue) < self.capacity:
            self.queue.append(new)
            self.high_water = max(self.high_water, len(self.queue))
            return 0
        twins = [old for old in self.queue if old % SOURCES == new % SOURCES]
        if self.policy == "coalesce" and twins:
            self.queue[self.queue.index(twins[-1])] = new
            self.coalesced += 1
            return twins[-1]
        if self.policy == "overwrite":
            self.queue.append(new)
            new = self.queue.pop(0)
        self.dropped[new % SOURCES] += 1
        return new

    def take(self):
        return self.queue.pop(0) if self.queue else None

    take_or_sleep = take

    def remains(self):
        drops = [self.dropped[source] for source in (0, 1)]
        return self.queue, drops, self.coalesced, self.high_water, "never overslept"


class Compiled:
    """One of a probe's rings, with the model's methods."""

    def __init__(self, program, name):
        self.probe, self.name = Probe(program), name

    def call(self, function, *arguments):
        return self.probe.call(f"{function}_{self.name}", *arguments).result

    def post(self, new):
        return self.call("post", new)

    def take(self):
        return self.probe.take(f"take_{self.name}")[0]

    def take_or_sleep(self):
        return self.probe.take(f"take_or_sleep_{self.name}")[0]

    def remains(self):
        drops = [self.call("dropped", source) for source in (0, 1)]
        counts = self.call("coalesced"), self.call("high_water")
        slept = "overslept" if self.call("overslept") else "never overslept"
        return list(iter(self.take, None)), drops, *counts, slept

    def interrupted(self, operation, boundary, urgent):
        """Both results, or None if the operation has fewer unmasked boundaries than that."""
        boundaries, results = count(), []

        def interrupt():
            if next(boundaries) == boundary:
                call = self.probe.interrupt.call(f"post_{self.name}", urgent)
                results.append(call.result)

        self.probe.thread.when_unmasked = interrupt
        result = operation(self)
        self.probe.thread.when_unmasked = None
        return (result, *results) if results else None


OPERATIONS = {
    "post": lambda ring: ring.post(event(90, source=0)),
    "take": lambda ring: ring.take(),
    "take_or_sleep": lambda ring: ring.take_or_sleep(),
}


def starting_states(ring, policy):
    """Every depth at every slot, in a ring that uses all its array and in one that does not."""
    for capacity in (4, 2):
        for turned, depth in product(range(capacity), range(capacity + 1)):
            model = Model(capacity, policy)
            ring.call("reset", capacity, POLICIES.index(policy))
            for queue in (model, ring):
                for _ in range(turned):
                    queue.post(event(1, source=0))
                    queue.take()
                for serial in range(depth):
                    queue.post(event(10 + serial, source=serial // 2))
            yield model


def either_order(model, operation, urgent):
    first, second = deepcopy(model), deepcopy(model)
    early = first.post(urgent)
    yield (operation(first), early), first.remains()
    yield (operation(second), second.post(urgent)), second.remains()


def verdicts(ring, policy, operation):
    """For each start and boundary: whether the post came first (0) or last (1), or what was wrong."""
    for model in starting_states(ring, policy):
        start = ring.probe.save()
        for urgent in (event(99, source=0), event(99, source=1)):
            allowed = list(either_order(model, operation, urgent))
            for boundary in count():
                ring.probe.restore(start)
                if not (results := ring.interrupted(operation, boundary, urgent)):
                    break
                outcome = results, ring.remains()
                if outcome in allowed:
                    yield allowed.index(outcome)
                else:
                    yield f"boundary {boundary} of {model} gave {outcome}"


@pytest.mark.parametrize("operation", OPERATIONS)
@pytest.mark.parametrize("policy", POLICIES)
def test_the_ring_survives_a_post_at_every_boundary(policy, operation):
    found = verdicts(Compiled("rings", "4"), policy, OPERATIONS[operation])
    assert set(found) == {0, 1}


@pytest.mark.parametrize(
    ("fault", "operation", "symptom"),
    [
        ("torn_post", "post", "never overslept"),
        ("late_sleep", "take_or_sleep", "'overslept"),
    ],
)
def test_a_broken_ring_does_not(fault, operation, symptom):
    found = verdicts(Compiled("broken_rings", fault), "reject", OPERATIONS[operation])
    assert next(found) == 0, "it works when the post comes before its first instruction"
    assert symptom in next(verdict for verdict in found if isinstance(verdict, str))
