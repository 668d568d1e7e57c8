"""XLSX workbooks, from their XML to rows."""
