"""The reader of C: all that happens to a text once the parser has refused it.

invalid_file.read ---> parse: syntax/, recovery/ ---> the C tree, and the slips
                       rules/, on semantics/ -------> what the dialect lacks
                       to_ast ----------------------> a stand-in for the analyzer
                       fixes, with lowering/ -------> the edits, for the errors that are shown
"""
