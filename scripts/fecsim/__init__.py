"""Run fecsim's experiments, read and plot their results, and use its codes, channels and decoders on arrays."""

from . import pickling
from .channels import Channel
from .codes import Code
from .comparing import Pair, compare
from .decoders import Decoder
from .fitting import Fit, fit
from .outcomes import Decoded, Noise, Observation
from .own_parts import Link, add_channel, add_decoder
from .plots import plot
from .questions import Solution, asymptotic_bounds, bounds, search, solve
from .reading import load
from .results import Curve, Results, ResultsError
from .running import run

__all__ = ["Channel", "Code", "Curve", "Decoded", "Decoder", "Fit", "Link", "Noise", "Observation", "Pair", "Results",
           "ResultsError", "Solution", "add_channel", "add_decoder", "asymptotic_bounds", "bounds", "compare", "fit",
           "load", "plot", "run", "search", "solve"]
__version__ = "0.1.0"

pickling.register()
