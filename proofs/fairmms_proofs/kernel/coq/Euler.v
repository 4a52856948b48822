(* Bounds on Euler's number, from the alternating series for its inverse. *)

From Coq Require Export Reals Lra.
From Coq Require Import Factorial Lia.
Open Scope R_scope.

(* The library's [fact] counts in unary, which is too slow to compute with. *)
Fixpoint factorial (k : nat) : Z := match k with O => 1 | S j => Z.of_nat k * factorial j end.

Lemma factorial_is_fact k : IZR (factorial k) = INR (fact k).
Proof.
  induction k as [| k so_far]; [easy |].
  rewrite fact_simpl, mult_INR, <- so_far, INR_IZR_INZ. apply mult_IZR.
Qed.

Lemma inverse_of_e : 0.36787943 < / exp 1 < 0.36787945.
Proof.
  pose (term k := / INR (fact k)).
  assert (falls : Un_decreasing term).
  { intro k. apply Rinv_le_contravar; [apply INR_fact_lt_0 | apply le_INR, fact_le; lia]. }
  assert (vanishes : Un_cv term 0).
  { eapply Un_cv_ext; [| apply (cv_speed_pow_fact 1)].
    intro k. unfold term, Rdiv. rewrite pow1. ring. }
  assert (converges : Un_cv (sum_f_R0 (tg_alt term)) (/ exp 1)).
  { rewrite <- exp_Ropp. eapply Un_cv_ext; [| apply (E1_cvg (-1))].
    intro k. apply sum_eq. intros. apply Rmult_comm. }
  assert (binary : forall N,
    sum_f_R0 (tg_alt term) N = sum_f_R0 (fun k => (-1) ^ k / IZR (factorial k)) N).
  { intro. apply sum_eq. intros k _. unfold tg_alt, term. now rewrite factorial_is_fact. }
  generalize (alternated_series_ineq term _ 6 falls vanishes converges).
  rewrite !binary. simpl. lra.
Qed.

Ltac by_bounds_on_e :=
  pose proof inverse_of_e; pose proof (Rinv_r _ (Rgt_not_eq _ _ (exp_pos 1)));
  assert (2.7182817 < exp 1 < 2.7182820) by nra;
  unfold Rdiv; repeat split; nra.
