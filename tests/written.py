"""Write an instance, and say how to read it back."""

import graphsack

NAMED = ("json", "graphml", "gml", "csv", "tsv", "xlsx")


def read_back(instance, path, format):
    """With the settings that the format does not hold given again."""
    files, keywords = graphsack.write(instance, path, format=format), {}
    if format not in ("json", "graphml", "gml"):
        keywords = {"problem": instance.problem}
    if len(files) == 2:
        keywords |= {"edges" if format in NAMED else "items": files[1]} | instance.to_networkx().graph
        keywords |= {"required": None, "excluded": None}
    return files, keywords
