from monitoring.models.batches import Batch, BatchWithdrawal
from monitoring.models.periods import MonitoringPeriod, PeriodStatus
from monitoring.models.records import LogDay, Record
from monitoring.models.uploads import OnConflict, Upload, UploadState

__all__ = [
    "Batch",
    "BatchWithdrawal",
    "LogDay",
    "MonitoringPeriod",
    "OnConflict",
    "PeriodStatus",
    "Record",
    "Upload",
    "UploadState",
]
