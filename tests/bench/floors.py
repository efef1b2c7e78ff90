"""The reach and the honesty of the method "splitting", on all cores.

usage: floors.py [reach] [coverage] [deep] [direct] [--alist WIMAX_576_288.alist]
"""
import argparse
import sys

import numpy as np

import fecsim

parser = argparse.ArgumentParser(usage=__doc__)
parser.add_argument("parts", nargs="*", default=["reach", "coverage"])
parser.add_argument("--alist")
options = parser.parse_args()
if not options.alist and {"deep", "direct"} & set(options.parts):
    parser.error("deep and direct need --alist")
WIMAX = {
    "type": "ldpc", "parity_check": options.alist, "decoder": {"type": "min_sum", "iterations": 100, "scale": 0.825}
}
SMALL = {"type": "ldpc_random", "n": 48, "decoder": {"type": "min_sum", "iterations": 20, "scale": 0.75}}
verdicts = []


def curve_of(code, channel, method="splitting", seed=1, **stop):
    return fecsim.run({"codes": [code], "channels": [channel], "method": method, "seed": seed, "stop": stop})[0]


def awgn(ebn0_db):
    return {"type": "awgn", "ebn0_db": ebn0_db}


def shown(curve, point=0):
    doubt = curve.doubt[point] if "doubt" in curve else ""
    return f"{curve.wer[point]:.2e} " + (doubt or f"[{curve.wer_lo[point]:.2e}, {curve.wer_hi[point]:.2e}]")


def report(case, outcome, is_met):
    verdicts.append(is_met)
    print(f"| {case} | {outcome} | {'met' if is_met else 'MISSED'} |", flush=True)


def reach():
    for name, code, ebn0_db in [("Golay", {"type": "golay", "extended": True, "decoder": "ml"}, 11),
                                ("K = 7", {"type": "convolutional", "k": 64, "generators": [133, 171]}, 9.5)]:
        curve = curve_of(code, awgn(ebn0_db), max_seconds=15)
        union = curve["limits/union"][0]
        report(f"{name}, 15 s", f"{shown(curve)}, union bound {union:.2e}",
               curve.wer_hi[0] < 1.35 * curve.wer[0] and abs(curve.wer[0] / union - 1) < 0.35)
    if options.alist:
        curve = curve_of(WIMAX, awgn(3.5), max_seconds=120)
        width = (curve.wer_hi[0] - curve.wer_lo[0]) / curve.wer[0]
        saving = (2 * 1.96 / width) ** 2 / curve.wer[0] / curve.decodes[0]
        report("WiMAX, 3.5 dB", f"{shown(curve)}; direct needs {saving:.1f} times the decodes", 20 <= saving < np.inf)


def coverage():
    by_direct = curve_of(SMALL, awgn(6.5), "direct", word_errors=4000).wer[0]
    for name, code, channel, truth in [
            ("BCH(63,45), 6e-15", {"type": "bch", "n": 63, "t": 3}, {"type": "bsc", "p": 1e-5}, "wer_exact"),
            ("Hadamard [16,5], soft ml", {"type": "hadamard", "n": 16, "decoder": "ml"}, awgn(12), "limits/union"),
            (f"LDPC (48,24), {by_direct:.1e}", SMALL, awgn(6.5), None)]:
        trusted = covered = 0
        for seed in range(200):
            curve = curve_of(code, channel, seed=seed, relative_width=0.5)
            if not curve.wer_unreliable[0]:
                trusted += 1
                covered += curve.wer_lo[0] <= (curve[truth][0] if truth else by_direct) <= curve.wer_hi[0]
        report(name, f"{covered} of {trusted} trusted intervals cover", covered >= 0.9 * trusted > 0)


def deep():
    curve = curve_of(WIMAX, awgn([4.5, 5, 5.5, 6]), max_seconds=75)
    for point, x in enumerate(curve.x):
        report(f"WiMAX, {x} dB, five minutes in all", shown(curve, point), curve.wer_hi[point] < 2 * curve.wer[point])


def direct():
    split, plain = curve_of(WIMAX, awgn(4.5), max_seconds=60), curve_of(WIMAX, awgn(4.5), "direct", word_errors=30)
    report("WiMAX, 4.5 dB", f"{shown(split)}; direct {shown(plain)}",
           split.wer_lo[0] < plain.wer_hi[0] and plain.wer_lo[0] < split.wer_hi[0])


print("| case | outcome | goal |\n| --- | --- | --- |")
for part in options.parts:
    {"reach": reach, "coverage": coverage, "deep": deep, "direct": direct}[part]()
sys.exit(0 if all(verdicts) else 1)
