"""The results of arXiv:gr-qc/0510121, recomputed: fitting factors, tables and figures."""
