"""Writes CellML files in any version, from formulas in Python's syntax."""

import ast
import re
from dataclasses import dataclass, field

UNITS = {
    "ms": [("milli", "second", 1)],
    "mV": [("milli", "volt", 1)],
    "per_ms": [("milli", "second", -1)],
    "uA_per_cm2": [("micro", "ampere", 1), ("centi", "metre", -2)],
    "A_per_m2": [("", "ampere", 1), ("", "metre", -2)],
    "mS_per_cm2": [("milli", "siemens", 1), ("centi", "metre", -2)],
    "uF_per_cm2": [("micro", "farad", 1), ("centi", "metre", -2)],
    "F_per_m2": [("", "farad", 1), ("", "metre", -2)],
    "molar": [("", "mole", 1), ("", "litre", -1)],
}
OPERATORS = {ast.Add: "plus", ast.Sub: "minus", ast.USub: "minus", ast.Mult: "times",
             ast.Div: "divide", ast.Pow: "power", ast.Lt: "lt", ast.LtE: "leq", ast.Gt: "gt",
             ast.GtE: "geq", ast.And: "and", ast.Or: "or", ast.Eq: "eq"}


def mathml(node):
    """d(x) is the derivative, a call is MathML's operator of that name, and text stays as it is."""
    def applied(operator, *operands):
        return f"<apply><{operator}/>{''.join(map(mathml, operands))}</apply>"

    if isinstance(node, ast.Constant):
        is_text = isinstance(node.value, str)
        return node.value if is_text else f'<cn cellml:units="dimensionless">{node.value}</cn>'
    if isinstance(node, ast.Name):
        return f"<ci>{node.id}</ci>"
    if isinstance(node, ast.IfExp):
        return (f"<piecewise><piece>{mathml(node.body)}{mathml(node.test)}</piece>"
                f"<otherwise>{mathml(node.orelse)}</otherwise></piecewise>")
    if isinstance(node, ast.Call) and node.func.id == "d":
        return f"<apply><diff/><bvar><ci>time</ci></bvar>{mathml(node.args[0])}</apply>"
    if isinstance(node, ast.Call):
        return applied(node.func.id.rstrip("_"), *node.args)
    if isinstance(node, ast.Compare):
        return applied(OPERATORS[type(node.ops[0])], node.left, *node.comparators)
    if isinstance(node, ast.BinOp):
        return applied(OPERATORS[type(node.op)], node.left, node.right)
    return applied(OPERATORS[type(node.op)], *getattr(node, "values", None) or [node.operand])


@dataclass
class Component:
    """Each variable is "name units [value]", and each equation "left == right"."""

    name: str
    variables: list
    equations: list = field(default_factory=list)

    @property
    def names(self):
        return [variable.split()[0] for variable in self.variables]

    def owns(self, name):
        if name == "time":
            return self.name == "membrane"
        return (len(self.variables[self.names.index(name)].split()) > 2 or any(
            re.match(rf"(d\()?{name}\)? ==", equation) for equation in self.equations))

    def xml(self, version):
        lines = [f'<component name="{self.name}">']
        for name, units, *value in map(str.split, self.variables):
            interface = ('interface="public"' if version == "2.0" else
                         f'public_interface="{"out" if self.owns(name) else "in"}"')
            initial = f' initial_value="{value[0]}"' if value else ""
            lines.append(f'  <variable name="{name}" units="{units}"{initial} {interface}/>')
        if self.equations:
            lines.append('  <math xmlns="http://www.w3.org/1998/Math/MathML">')
            lines += ["    " + mathml(ast.parse(text, mode="eval").body) for text in self.equations]
            lines.append("  </math>")
        return lines + ["</component>"]


def connections(components, version):
    """Between a variable's owner and each other component that has its name."""
    lines = []
    for k, first in enumerate(components):
        for second in components[k + 1:]:
            shared = [name for name in first.names
                      if name in second.names and first.owns(name) != second.owns(name)]
            ends = f'component_1="{first.name}" component_2="{second.name}"'
            if shared:
                lines.append(f"<connection {ends}>" if version == "2.0"
                             else f"<connection><map_components {ends}/>")
                lines += [f'  <map_variables variable_1="{name}" variable_2="{name}"/>'
                          for name in shared] + ["</connection>"]
    return lines


def cellml(components, version="1.0", imported=(), source="", further=""):
    """The imported components are taken from the file `source`."""
    space = f"http://www.cellml.org/cellml/{version}#"
    lines = []
    for component in imported:
        lines.append(f'<import xlink:href="{source}"><component name="{component.name}" '
                     f'component_ref="{component.name}"/></import>')
    for name, factors in UNITS.items():
        lines.append(f'<units name="{name}">' + "".join(
            f'<unit units="{base}" exponent="{power}"'
            + (f' prefix="{prefix}"/>' if prefix else "/>")
            for prefix, base, power in factors) + "</units>")
    for component in components:
        lines += component.xml(version)
    lines += connections([*components, *imported], version) + further.splitlines()
    return "\n".join([
        '<?xml version="1.0"?>',
        f'<model name="cell" xmlns="{space}" xmlns:cellml="{space}" '
        'xmlns:xlink="http://www.w3.org/1999/xlink">',
        *("  " + line for line in lines), "</model>\n"])


def gate(name, start, opening, closing):
    return Component(
        name + "_gate",
        ["time ms", "V mV", f"{name} dimensionless {start}", "alpha per_ms", "beta per_ms"],
        [f"alpha == {opening}", f"beta == {closing}",
         f"d({name}) == alpha*(1 - {name}) - beta*{name}"])


def membrane(in_si_units=False):
    time, volt, current, farad = (("second", "volt", "A_per_m2", "F_per_m2") if in_si_units
                                  else ("ms", "mV", "uA_per_cm2", "uF_per_cm2"))
    milli, centi = (1e-3, 1e-2) if in_si_units else (1, 1)
    currents = [f"{name} {current}" for name in ("i_Na", "i_s", "i_K1", "i_x1", "pulse")]
    return Component(
        "membrane", [f"time {time}", f"V {volt} {-84.624 * milli}", f"C {farad} {centi}",
                     *currents],
        [f"pulse == ({50 * centi} if time - {1000 * milli}*floor(time/{1000 * milli}) <= {milli} "
         "else 0)", "d(V) == (pulse - plus(i_Na, i_s, i_K1, i_x1))/C"])


# Beeler and Reuter, J. Physiol. 268, 177 (1977), but for the membrane.
CHANNELS = [
    Component("sodium", ["V mV", "m dimensionless", "h dimensionless", "j dimensionless",
                         "g_Na mS_per_cm2 4", "i_Na uA_per_cm2"],
              ["i_Na == (g_Na*m**3*h*j + 0.003)*(V - 50)"]),
    gate("m", 0.011, "-(V + 47)/(exp(-0.1*(V + 47)) - 1)", "40*exp(-0.056*(V + 72))"),
    gate("h", 0.988, "0.126*exp(-0.25*(V + 77))", "1.7/(exp(-0.082*(V + 22.5)) + 1)"),
    gate("j", 0.975, "0.055*exp(-0.25*(V + 78))/(exp(-0.2*(V + 78)) + 1)",
         "0.3/(exp(-0.1*(V + 32)) + 1)"),
    Component("calcium", ["time ms", "V mV", "d dimensionless", "f dimensionless", "Ca molar 1e-7",
                          "g_s mS_per_cm2 0.09", "i_s uA_per_cm2"],
              ["i_s == g_s*d*f*(V + 82.3 + 13.0287*ln(Ca))",
               "d(Ca) == -1e-7*i_s + 0.07*(1e-7 - Ca)"]),
    gate("d", 0.003, "0.095*exp(-0.01*(V - 5))/(exp(-0.072*(V - 5)) + 1)",
         "0.07*exp(-0.017*(V + 44))/(exp(0.05*(V + 44)) + 1)"),
    gate("f", 0.994, "0.012*exp(-0.008*(V + 28))/(exp(0.15*(V + 28)) + 1)",
         "0.0065*exp(-0.02*(V + 30))/(exp(-0.2*(V + 30)) + 1)"),
    Component("potassium", ["V mV", "x1 dimensionless", "i_K1 uA_per_cm2", "i_x1 uA_per_cm2"],
              ["i_K1 == 0.35*(4*(exp(0.04*(V + 85)) - 1)/(exp(0.08*(V + 53)) + exp(0.04*(V + 53)))"
               " + 0.2*(V + 23)/(1 - exp(-0.04*(V + 23))))",
               "i_x1 == 0.8*x1*(exp(0.04*(V + 77)) - 1)/exp(0.04*(V + 35))"]),
    gate("x1", 0.0001, "0.0005*exp(0.083*(V + 50))/(exp(0.057*(V + 50)) + 1)",
         "0.0013*exp(-0.06*(V + 20))/(exp(-0.04*(V + 20)) + 1)"),
]
