"""The minpu command: from files to a report. Every decision about the plan is the extension's."""
