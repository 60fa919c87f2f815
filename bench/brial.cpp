// Times BRiAl's reduced bases. The input is a count of variables, "lex" or "grlex", and then one
// system on each line: polynomials between commas, terms between plus signs, and variables by number.
// The output is the seconds, and then each basis in that form.

#include <chrono>
#include <iostream>
#include <sstream>

#include <polybori.h>
#include <polybori/groebner/groebner_alg.h>

using namespace polybori;
using Polynomial = BoolePolynomial;

static Polynomial read(const std::string& text, const BoolePolyRing& ring) {
    std::istringstream terms(text);
    Polynomial sum(ring);
    for (std::string term; std::getline(terms, term, '+');) {
        std::istringstream variables(term);
        BooleMonomial product(ring);
        for (int variable; variables >> variable;) product *= ring.variable(variable);
        sum += product;
    }
    return sum;
}

int main() {
    int count;
    std::string order;
    std::cin >> count >> order >> std::ws;
    BoolePolyRing ring(count, order == "lex" ? COrderEnums::lp : COrderEnums::dlex);
    std::chrono::duration<double> time{};
    std::ostringstream out;
    for (std::string line; std::getline(std::cin, line);) {
        std::istringstream texts(line);
        std::vector<Polynomial> system;
        for (std::string text; std::getline(texts, text, ',');) system.push_back(read(text, ring));
        auto start = std::chrono::steady_clock::now();
        groebner::GroebnerStrategy strategy(ring);
        for (const auto& polynomial : system) strategy.addGeneratorDelayed(polynomial);
        strategy.symmGB_F2();
        auto basis = strategy.minimalizeAndTailReduce();
        time += std::chrono::steady_clock::now() - start;
        for (const auto& element : basis) {
            for (const auto& term : element) {
                for (int variable : term) out << variable << ' ';
                out << '+';
            }
            out << ',';
        }
        out << '\n';
    }
    std::cout << time.count() << '\n' << out.str();
}
