"""The audit of a dataset's physics. It points at rows, and never changes or removes one."""

from collections.abc import Sequence

import numpy as np

from calcobs.core.errors import Problem
from calcobs.datasets.audit.audited import Audited
from calcobs.datasets.audit.consistency import check_consistency
from calcobs.datasets.audit.duplicates import check_duplicates
from calcobs.datasets.audit.stiffness import check_stiffness
from calcobs.datasets.audit.strength import check_strength
from calcobs.datasets.audit.unit_mistakes import check_units
from calcobs.datasets.model import Dataset
from calcobs.tables.faults import in_file_order

# In this order, because a wrong unit explains a wrong strength, and that a wrong stiffness.
_CHECKS = (check_units, check_consistency, check_strength, check_stiffness)


def audit(datasets: Sequence[Dataset]) -> dict[str, list[Problem]]:
    """Each dataset's findings, by its name, less those already in its `problems`.

    Of two rows that repeat each other, the later one gets the finding.
    """
    subjects = [Audited(dataset) for dataset in datasets if len(dataset.specimens)]
    # Blank and impossible rows pass through the formulas too.
    with np.errstate(all="ignore"):
        for subject in subjects:
            for check in _CHECKS:
                check(subject)
        check_duplicates(subjects)
    found = {subject.name: in_file_order(subject.findings) for subject in subjects}
    return {dataset.name: found.get(dataset.name, []) for dataset in datasets}
