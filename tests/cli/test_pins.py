"""A seed gives the counts that it gave in the release which first had that code, decoder, channel or method."""
import json

import pytest

import pins

PINS = pins.read()


@pytest.mark.parametrize("group", pins.by_experiment(PINS), ids=lambda group: group[0]["channel"]["type"])
def test_counts_and_identities_are_those_of_the_release(group, tmp_path):
    for pin, counts in zip(group, pins.measure(group, tmp_path), strict=True):
        assert counts == pin["counts"], pin["code"]


def test_the_rule_for_failed_words_changes_no_count_of_words(tmp_path):
    composite = [pin for pin in PINS if pin["code"]["type"] in ("concatenate", "product", "justesen")
                 and "method" not in pin["code"]]
    for group in pins.by_experiment(composite):
        for pin, counts in zip(group, pins.measure(group, tmp_path, on_failure="best"), strict=True):
            assert all(counts[name] == pin["counts"][name] for name in ("word_errors", "failures")), pin["code"]


def test_every_family_decoder_channel_and_method_is_pinned(fecsim):
    def decoder_of(code):
        decoder = code.get("decoder")
        return decoder["type"] if isinstance(decoder, dict) else decoder

    definitions = json.loads(fecsim("schema").stdout)["definitions"]
    assert {pin["code"]["type"] for pin in PINS} >= {*definitions["code_name"]["enum"]}
    assert {pin["channel"]["type"] for pin in PINS} >= {*definitions["channel_name"]["enum"]}
    assert {decoder_of(pin["code"]) for pin in PINS} >= {*definitions["decoder_name"]["enum"]}
    assert {pin["code"].get("method", "direct") for pin in PINS} == {*definitions["method"]["enum"]}
