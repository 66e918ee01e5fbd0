"""The audit trail. `chain` and `checkpoints` are pure, so a pack can be checked without Django."""
