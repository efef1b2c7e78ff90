"""Decoding from NumPy, against the engine's whole chain on one thread; and the memory that it takes."""
import resource
import statistics
import sys
import time
import tracemalloc

import numpy as np

import fecsim

WIFI = {"type": "ldpc_wifi", "n": 648, "rate": "1/2"}
AWGN = {"type": "awgn", "ebn0_db": 2.5}
# Each has a code, a channel, and whether it asks for soft output.
CASES = {"BCH(255,131), p = 0.04": ({"type": "bch", "n": 255, "t": 18}, {"type": "bsc", "p": 0.04}, False),
         "LDPC (648,324), min-sum, 2.5 dB": ({**WIFI, "decoder": "min_sum"}, AWGN, False),
         "the same with soft output": ({**WIFI, "decoder": "min_sum"}, AWGN, True),
         "sum-product with soft output": ({**WIFI, "decoder": "sum_product"}, AWGN, True)}


def decode_and_read(decoder, received, soft):
    """The reading is timed too, so that no work can be left for later."""
    out = decoder.decode(received, soft=soft)
    return *out, out.codewords, out.llrs, out.extrinsic, out.message_llrs, *out.counts.values()


def extra_megabytes(decoder, received, soft):
    """What NumPy holds at the peak beyond the outcome, and what the process's own peak grows by."""
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    tracemalloc.start()
    arrays = decode_and_read(decoder, received, soft)
    outcome = sum(array.nbytes for array in arrays if array is not None)
    peak = tracemalloc.get_traced_memory()[1] - outcome
    tracemalloc.stop()
    grown = 1024 * (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) - outcome
    return max(peak, grown) / 1e6


met = True
print("| from NumPy | seconds | times the whole chain | extra MB | at three times the words | goal |")
print("| --- | ---: | ---: | ---: | ---: | --- |")
for name, (spec, channel, soft) in CASES.items():
    count = 30_000 if soft else 100_000  # soft output takes 7 kB a word
    code = fecsim.Code(spec)
    decoder = fecsim.Decoder(code)
    words = code.encode(np.random.default_rng(1).integers(2, size=(3 * count, code.k), dtype=np.uint8))
    received = fecsim.Channel(channel, code).transmit(words, seed=1)
    rounds = []
    for _ in range(7):
        curve = fecsim.run({"codes": [spec], "channels": [channel], "stop": {"max_words": count}}, threads=1)[0]
        start = time.perf_counter()
        decode_and_read(decoder, received[:count], soft)
        seconds = time.perf_counter() - start
        rounds.append((seconds / curve.seconds[0], seconds))
    ratio, seconds = statistics.median_low(rounds)
    small, large = extra_megabytes(decoder, received[:count], soft), extra_megabytes(decoder, received, soft)
    goal = 1.5 if soft else 2
    is_met = ratio <= goal and large < small + 2
    met &= is_met
    print(f"| {name} | {seconds:.3f} | {ratio:.2f} | {small:.1f} | {large:.1f} | "
          f"{goal}: {'met' if is_met else 'MISSED'} |")
sys.exit(0 if met else 1)
