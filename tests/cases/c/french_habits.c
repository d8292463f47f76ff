uint64_t f(uint64_t a, uint64_t* s) {
  uint64_t résultat;
  a = 3,5;
  a = f(3,5);
  a := 2;
  si (a == 1) { a = 2; } sinon { a = 3; }
  tantque (a < 3) a = a + 1;
  s = « bonjour »;
  if (a = 0) a = 1;
  renvoyer a;
}
uint64_t g() {
  uint64_t résultat;
  return resultat;
}
