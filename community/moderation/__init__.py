"""The moderation desk: its queue, the policy for holding texts, reports and the audit log."""
