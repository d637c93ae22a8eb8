"""Measure GW190814 in LIGO's and Virgo's data, over the whole sky and from a catalogue's prior.

The Gravitational Wave Open Science Center has the strain: see GW190814 under GWTC-2.1 at https://gwosc.org/eventapi.
Take each detector's GWF file of 4096 s at 4 kHz, whose channel is named as H1:GWOSC-4KHZ_R1_STRAIN. The same page leads
to the parameter-estimation release, which has the PSDs. A PSD file has two columns, the frequency and the PSD.
"""

from posteriors import merge_config, report, sample
from pycbc_programs import as_words, by_detector, link_files, option_parser

# The medians of 4-OGC, arXiv:2112.06878, and for χ_p of 3-OGC, arXiv:2105.09151. The chirp mass is the detectors'.
PUBLISHED = {"mchirp": 6.404, "q": 9.0, "chi_eff": -0.01, "chi_p": 0.05, "distance": 234}
# Aligned spins leave a longer ridge, so their prior is narrower.
ALIGNED_RANGES = {"least-mchirp": 6.2, "most-mchirp": 6.6, "least-q": 4, "most-spin": 0.9}
SMALL_RANGES = {"least-mchirp": 6.38, "most-mchirp": 6.44, "least-q": 8, "most-q": 10, "most-spin": 0.15}

parser = option_parser(__doc__, "gw190814", seed=1, nprocesses=2)
parser.add_argument("--frame-files", nargs="+", required=True, metavar="IFO:FILE")
parser.add_argument("--channel-name", nargs="+", required=True, metavar="IFO:NAME")
parser.add_argument("--psd-file", nargs="+", required=True, metavar="IFO:FILE")
parser.add_argument("--spins", choices=("aligned", "precessing"), default="aligned", help="IMRChebHM or IMRChebPHM")
options = parser.parse_args()
folder, is_aligned = options.output_dir, options.spins == "aligned"

data = {
    "frame-files": link_files(folder, "--frame-files", options.frame_files),
    "channel-name": by_detector("--channel-name", options.channel_name),
    "psd-file": link_files(folder, "--psd-file", options.psd_file),
}
for option, values in data.items():
    if values.keys() != {"H1", "L1", "V1"}:
        raise SystemExit(f"--{option} needs H1, L1 and V1, and has {', '.join(values)}")
changes = {"data": {option: as_words(values) for option, values in data.items()}}
changes["event"] = (ALIGNED_RANGES if is_aligned else {}) | (SMALL_RANGES if options.small else {})
if options.small:
    changes["sampler"] = {"nlive": 50, "dlogz": 1} | ({} if is_aligned else {"sample": "rwalk", "walks": 5})

config = merge_config(folder, ["extrinsic", options.spins, "gw190814"], changes)
samples = sample(folder, config, options.seed, options.nprocesses)
shown = {name: value for name, value in PUBLISHED.items() if not (is_aligned and name == "chi_p")}
report(folder, samples, shown, "published")
