"""The usual Python route to a sliding mass: prints the hull area of each table in a folder.

Usage: python_post.py FOLDER [--exact]. With --exact, k-means restarts and runs to the end, as a check needs.
"""
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial import ConvexHull
from sklearn.cluster import KMeans

if __name__ == "__main__":
    settings = {"n_init": 20, "tol": 0} if "--exact" in sys.argv else {"n_init": 1}
    for path in sorted(Path(sys.argv[1]).glob("*.csv")):
        table = pd.read_csv(path)
        clusters = KMeans(2, random_state=0, **settings).fit(np.hypot(table.u1, table.u2).to_numpy()[:, None])
        sliding = table[clusters.labels_ == clusters.cluster_centers_.argmax()]
        print(ConvexHull(sliding[["x", "y"]]).volume)
