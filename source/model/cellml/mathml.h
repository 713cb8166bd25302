#pragma once

// The content MathML that CellML allows, read into a graph of formulas.

#include "model/cellml/xml.h"
#include "model/formulas/formula_graph.h"

#include <functional>

namespace spirula {

// All of these throw InputError.

/// Each is an <apply> of <eq/> and two sides.
std::vector<const XmlElement *> equations_in(const XmlElement &component);

const XmlElement &without_semantics(const XmlElement &element);

bool is_derivative(const XmlElement &element);

/// The variable, and what it is differentiated by.
std::pair<std::string, std::string> names_in_derivative(const XmlElement &apply);

/// Any element but a variable or a derivative. `operand` gives the nodes of those within it.
FormulaGraph::Id graph_of(const XmlElement &element,
                          const std::function<FormulaGraph::Id(const XmlElement &)> &operand,
                          FormulaGraph &graph);

} // namespace spirula
