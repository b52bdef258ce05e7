# modelhost: fitter random-forest
# scikit-learn's random forest.
import numpy as np
from sklearn.ensemble import RandomForestRegressor


def fit(x: np.ndarray, y: np.ndarray, trees: int = 100, leaf: int = 5) -> RandomForestRegressor:
    return RandomForestRegressor(trees, min_samples_leaf=leaf).fit(x, y)


def predict(model: RandomForestRegressor, x: np.ndarray) -> np.ndarray:
    return model.predict(x)
