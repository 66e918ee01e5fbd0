from monitoring.models.batches import Batch, BatchWithdrawal
from monitoring.models.periods import MonitoringPeriod, PeriodStatus
from monitoring.models.receipts import Receipt
from monitoring.models.records import LogDay, Record
from monitoring.models.uploads import OnConflict, Upload, UploadState

__all__ = [
    "Batch",
    "BatchWithdrawal",
    "LogDay",
    "MonitoringPeriod",
    "OnConflict",
    "PeriodStatus",
    "Receipt",
    "Record",
    "Upload",
    "UploadState",
]
