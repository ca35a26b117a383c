"""Writes Rust that uses a released crate's public API, so that rustc can check today's against it.

The patterns here rely on the layout that rustfmt gives a file.
"""

import re
from pathlib import Path

from .history import texts_of

FOLDERS = {
    "ringside_core": "core",
    "ringside_events": "core/events",
    "ringside_program": "program/prelude",
}

ITEM = r"^pub (?:const fn|const|enum|fn|static|struct|trait|type) (\w+)"
FUNCTION = r"(const )?fn (\w+)(<[^(]*>)?\(([^{;]*?)\)( -> [^{;]+?)?(?: \{|;)"


def find(pattern, source):
    return re.findall(pattern, source, re.MULTILINE | re.DOTALL)


def sources_of(commit, crate):
    return texts_of(commit, f"{FOLDERS[crate]}/src", ".rs")


def documented_examples(commit, crate):
    """The code blocks of its doc comments, as Markdown."""
    source = "\n".join(sources_of(commit, crate).values())
    comments = "\n".join(find(r"^\s*//[/!] ?([^\n]*)$", source))
    return find(r"^```.*?^```", comments)


def public_paths(commit, crate, *module):
    """The path of each public item inside a module, from that module. If it is none, there are none."""
    file = Path(*module or ["lib"]).with_suffix(".rs")
    source = sources_of(commit, crate).get(file, "")
    paths = find(ITEM, source)
    for child in find(r"^pub mod (\w+);", source):
        inside = public_paths(commit, crate, *module, child)
        paths += [f"{child}::{path}" for path in inside]
    for start, names in find(r"^pub use ([\w:]+)::\{?([^;}]+)", source):
        for name in filter(None, map(str.strip, names.split(","))):
            paths += re_exported_paths(commit, start, name)
    return paths


def re_exported_paths(commit, start, name):
    """What `pub use start::name` makes public. The name can be `*`, or `old as new`."""
    old, _, new = name.partition(" as ")
    new = new or old.split("::")[-1]
    crate, *module = (
        f"{start}::{old}".removesuffix("::*").removesuffix("::self").split("::")
    )
    inside = public_paths(commit, crate, *module) if crate in FOLDERS else []
    if name == "*":
        assert inside, f"cannot tell what {start}::* is"
        return inside
    return [new, *(f"{new}::{path}" for path in inside)]


def uses_of_paths(commit, crate):
    paths = public_paths(commit, crate)
    return [f"const _: () = {{ use {crate}::{path}; }};" for path in paths]


def public_methods(sources):
    """`Type::method` for each public method in these source files."""
    block = r"^impl(?:<[^{]*?>)?\s+(\w+)[^{]*\{$(.*?)^\}"
    return {
        f"{owner}::{name}"
        for source in sources
        for owner, body in find(block, source)
        for name in find(r"^    pub (?:\w+ )*fn (\w+)", body)
    }


def methods_of_public_types(commit, crate):
    public = {path.split("::")[-1] for path in public_paths(commit, crate)}
    methods = public_methods(sources_of(commit, crate).values())
    return {method for method in methods if method.split("::")[0] in public}


def uses_of_prelude_signatures(commit):
    """Calls each function, builds each struct, matches each enum and implements each trait."""
    paths = public_paths(commit, "ringside_program")
    public = {path.split("::")[-1] for path in paths}
    uses = []
    for source in sources_of(commit, "ringside_program").values():
        imports = find(r"^use ringside_core::[^;]+;", source)
        imports.append("use ringside_program::{*, board::*};")
        uses += [
            f"const _: () = {{ {' '.join(imports)}\n{use} }};"
            for use in uses_of_items(source, public)
        ]
    return uses


def uses_of_items(source, public):
    for function in find(rf"^pub {FUNCTION}", source):
        if function[1] in public:
            yield call(*function)
    for owner, body in find(r"^impl (\w+) \{$(.*?)^\}", source):
        if owner in public:
            for function in find(rf"^    pub {FUNCTION}", body):
                yield call(*function, owner=owner)
    for trait, owner in find(r"^impl ([^\n]+) for ([\w:]+) \{", source):
        yield has_traits(owner, [trait])

    definition = r"^((?:#\[[^\n]*\n)*)pub (struct|enum|trait) (\w+)[^\n]*\{$(.*?)^\}"
    for attributes, kind, name, body in find(definition, source):
        if name not in public:
            continue
        for derived in find(r"derive\(([^)]*)", attributes):
            yield has_traits(
                name, derived.replace("Debug", "core::fmt::Debug").split(",")
            )
        if kind == "trait":
            yield implementation(name, body)
        elif kind == "enum":
            arms = [
                f"{name}::{variant} {{ .. }}" for variant in find(r"^    (\w+)", body)
            ]
            yield f"fn check(value: {name}) {{ match value {{ {' | '.join(arms)} => () }} }}"
        elif fields := find(r"^    pub (\w+: [^\n]+),$", body):
            parameters = ", ".join(fields)
            yield f"fn check({parameters}) -> {name} {{ {name} {{ {names_in(parameters)} }} }}"


def call(const, name, generics, parameters, result, owner=""):
    """A function with the released signature, which only calls today's."""
    parameters = re.sub(r"(&mut |&|)\bself\b", r"this: \1Self", parameters)
    path = f"{owner}::{name}" if owner else name
    function = f"{const}fn check{generics}({parameters}){result} {{ {path}({names_in(parameters)}) }}"
    return re.sub(r"\bSelf\b", owner, function)


def names_in(parameters):
    return ", ".join(find(r"(\w+): ", parameters))


def has_traits(name, traits):
    return f"fn check() where {name}: {' + '.join(traits)} {{}}"


def implementation(trait, body):
    methods = [
        f"fn {name}{generics}({parameters}){result} {{ unimplemented!() }}"
        for _, name, generics, parameters, result in find(rf"^    {FUNCTION}", body)
    ]
    return f"struct Own; impl {trait} for Own {{ {' '.join(methods)} }}"
