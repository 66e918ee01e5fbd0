from monitoring.models.batches import Batch, BatchWithdrawal
from monitoring.models.periods import MonitoringPeriod, PeriodStatus
from monitoring.models.records import LogDay, Record

__all__ = ["Batch", "BatchWithdrawal", "LogDay", "MonitoringPeriod", "PeriodStatus", "Record"]
