// The estimators in TMB: an independent check of the optimum, and the speed baseline.
#include <TMB.hpp>
#undef TMB_OBJECTIVE_PTR
#define TMB_OBJECTIVE_PTR obj

template <class Type> Type half_square(Type x) { return Type(0.5) * x * x; }

template <class Type> Type pella_tomlinson(objective_function<Type>* obj) {
  DATA_VECTOR(catches); DATA_VECTOR(logIndex); DATA_IVECTOR(indexYear); DATA_IVECTOR(indexId);
  DATA_INTEGER(indices); DATA_INTEGER(timing); DATA_INTEGER(fox);
  PARAMETER(logK); PARAMETER(logCmax); PARAMETER(logShape); PARAMETER(logDepletion);
  int years = catches.size();
  Type K = exp(logK), cmax = exp(logCmax), n = exp(logShape), nll = 0;
  Type scale = fox ? Type(0) : cmax * K * pow(n, n / (n - 1)) / (n - 1);
  vector<Type> biomass(years), seen(years);
  Type carried = K * exp(logDepletion), floor = K * Type(1e-3);
  for (int t = 0; t < years; t++) {
    // Kolody starts before the first catch; the other timings start before the first production.
    Type x = carried / K;
    Type production = fox ? -exp(Type(1)) * cmax * carried * log(x) : scale * (x - pow(x, n));
    Type before = (t == 0 && timing == 0) ? carried : carried + production;
    Type after = before - catches(t), gap = (floor - after) / K;
    nll += CppAD::CondExpLt(after, floor, Type(1e4) * gap * gap, Type(0));
    after = CppAD::CondExpLt(after, floor, floor / (2 - after / floor), after);
    biomass(t) = timing == 0 ? before : carried;
    seen(t) = timing == 0 ? (before + after) / 2 : timing == 1 ? carried : (carried + after) / 2;
    carried = after;
  }
  vector<Type> r(logIndex.size()), logQ(indices), squares(indices), count(indices);
  logQ.setZero(); squares.setZero(); count.setZero();
  for (int i = 0; i < r.size(); i++) {
    r(i) = logIndex(i) - log(seen(indexYear(i)));
    logQ(indexId(i)) += r(i); count(indexId(i)) += 1;
  }
  logQ /= count;
  for (int i = 0; i < r.size(); i++) squares(indexId(i)) += 2 * half_square(r(i) - logQ(indexId(i)));
  nll += (count * (log(squares / count) + Type(1))).sum() / 2;
  Type msy = cmax * K;
  ADREPORT(K); ADREPORT(msy); ADREPORT(biomass);
  return nll;
}

template <class Type> Type depletion(objective_function<Type>* obj) {
  DATA_MATRIX(catches); DATA_MATRIX(index); DATA_VECTOR(mass); DATA_SCALAR(M);
  DATA_SCALAR(catchSd); DATA_SCALAR(indexSd); DATA_SCALAR(deviationSd); DATA_INTEGER(selective);
  PARAMETER_VECTOR(logAlpha); PARAMETER_VECTOR(logF); PARAMETER(logQ);
  PARAMETER(a50); PARAMETER(logWidth); PARAMETER_MATRIX(deviation);
  vector<Type> recruits = exp(logAlpha), depletion(recruits.size());
  Type nll = 0;
  for (int y = 0; y < recruits.size(); y++) {
    Type N = recruits(y), total = 0;
    for (int m = 0; m < 12; m++) {
      Type s = selective ? invlogit(log(Type(19)) * (Type(m + 1) - a50) / exp(logWidth)) : Type(1);
      Type F = s * exp(logF(y) + deviation(y, m)), survival = exp(-F - M);
      if (index(y, m) > 0) nll += half_square((log(index(y, m) / N) - logQ) / indexSd);
      if (catches(y, m) > 0)
        nll += half_square(log(catches(y, m) / (F / (F + M) * N * (1 - survival) * mass(m))) / catchSd);
      nll += half_square(deviation(y, m) / deviationSd);
      N *= survival; total += F;
    }
    depletion(y) = exp(-total);
  }
  ADREPORT(recruits); ADREPORT(depletion);
  return nll;
}

template <class Type> Type catchem(objective_function<Type>* obj) {
  DATA_VECTOR(M); DATA_MATRIX(catches); DATA_IMATRIX(fSlot); DATA_IMATRIX(block); DATA_IMATRIX(selSlot);
  DATA_MATRIX(counts); DATA_MATRIX(index); DATA_IVECTOR(indexFleet); DATA_MATRIX(indexSel);
  DATA_VECTOR(timing); DATA_SCALAR(catchCv); DATA_SCALAR(indexSd);
  PARAMETER_VECTOR(logInitial); PARAMETER_VECTOR(logRecruits); PARAMETER_VECTOR(logF); PARAMETER_VECTOR(logSel);
  int Y = catches.rows(), G = catches.cols(), A = M.size(), I = index.cols();
  matrix<Type> S(selSlot.rows(), A), r(Y, I);
  for (int b = 0; b < S.rows(); b++)  // slot -2: not caught; -1: the reference age
    for (int a = 0; a < A; a++) S(b, a) = selSlot(b, a) < 0 ? Type(selSlot(b, a) + 2) : exp(logSel(selSlot(b, a)));
  vector<Type> N = exp(logInitial), Z(A), dead(A), next(A), c(A), f(G), recruits(Y), numbers(Y);
  Type nll = 0;
  for (int y = 0; y < Y; y++) {
    recruits(y) = N(0); numbers(y) = N.sum();
    for (int g = 0; g < G; g++) f(g) = fSlot(y, g) < 0 ? Type(0) : exp(logF(fSlot(y, g)));
    for (int a = 0; a < A; a++) {
      Z(a) = M(a);
      for (int g = 0; g < G; g++) Z(a) += f(g) * S(block(y, g), a);
      next(a) = N(a) * exp(-Z(a)); dead(a) = (N(a) - next(a)) / Z(a);
    }
    for (int g = 0; g < G; g++) {
      if (fSlot(y, g) < 0) continue;
      for (int a = 0; a < A; a++) c(a) = S(block(y, g), a) * dead(a);
      Type total = c.sum();
      nll += half_square((catches(y, g) - f(g) * total) / (catchCv * catches(y, g)));
      Type size = counts.row(y * G + g).sum();
      for (int a = 0; a < A; a++) {
        Type n = counts(y * G + g, a);
        if (n > 0) nll += n * (log(n / size) - log(c(a) / total));
      }
    }
    for (int i = 0; i < I; i++) {
      if (index(y, i) <= 0) continue;
      Type seen = 0;
      for (int a = 0; a < A; a++) {
        Type s = indexFleet(i) < 0 ? indexSel(i, a) : S(block(y, indexFleet(i)), a);
        if (s > 0) seen += s * N(a) * exp(-timing(i) * Z(a));
      }
      r(y, i) = log(index(y, i) / seen);
    }
    if (y == Y - 1) break;
    N(0) = exp(logRecruits(y));
    for (int a = 1; a < A; a++) N(a) = next(a - 1);
    N(A - 1) += next(A - 1);
  }
  for (int i = 0; i < I; i++) {
    Type sum = 0, n = 0;
    for (int y = 0; y < Y; y++) if (index(y, i) > 0) { sum += r(y, i); n += 1; }
    for (int y = 0; y < Y; y++) if (index(y, i) > 0) nll += half_square((r(y, i) - sum / n) / indexSd);
  }
  ADREPORT(recruits); ADREPORT(numbers);
  return nll;
}

#undef TMB_OBJECTIVE_PTR
#define TMB_OBJECTIVE_PTR this
template <class Type> Type objective_function<Type>::operator()() {
  DATA_STRING(model);
  if (model == "pella-tomlinson") return pella_tomlinson(this);
  if (model == "depletion") return depletion(this);
  return catchem(this);
}
