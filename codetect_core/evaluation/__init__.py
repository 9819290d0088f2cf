"""Plant anomalies and compare detectors (paper, section 6)."""
