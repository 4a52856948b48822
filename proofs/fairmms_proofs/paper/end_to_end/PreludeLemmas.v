(* From the conditions, sums and recursions of the generated statements to lists and integers. *)

From Coq Require Export Lra.
From FairMMS Require Export Prelude Rules Lemmas.
Open Scope Z_scope.

Lemma If_yes {X} (condition : Prop) (yes no : X) :
  condition -> (If condition then yes else no) = yes.
Proof. unfold choice. now destruct ClassicalDedekindReals.sig_not_dec. Qed.

Lemma If_no {X} (condition : Prop) (yes no : X) :
  ~ condition -> (If condition then yes else no) = no.
Proof. unfold choice. now destruct ClassicalDedekindReals.sig_not_dec. Qed.

Lemma If_bool {X} (test : bool) (condition : Prop) (yes no : X) :
  (condition <-> test = true) -> (If condition then yes else no) = if test then yes else no.
Proof. intro same. destruct test; [apply If_yes | apply If_no]; now rewrite same. Qed.

Lemma recursion_succ {X} t (first : X) next :
  0 <= t -> recursion (t + 1) first next = next (recursion t first next) t.
Proof. intro. apply recursion_step. lia. Qed.

Lemma sum_over_preimage t (f : Z -> Z) y (value : Z -> Z) :
  0 <= t -> sum_R t
    (fun x => If f x = y then IZR (value x) else 0%R) = IZR (total value (preimage t f y)).
Proof.
  intro nonnegative. unfold sum_R. count_up t nonnegative; [easy |].
  rewrite recursion_succ, preimage_succ, so_far, (If_bool (f t =? y)) by lia.
  destruct (f t =? y); [now rewrite total_snoc, plus_IZR | lra].
Qed.

(* Supply the leading assumptions of a generated theorem from the hint database [run]. *)
Create HintDb run.
Ltac discharge theorem :=
  repeat lazymatch type of theorem with
  | ?assumption -> _ =>
      let proof := fresh in
      assert (proof : assumption)
        by (solve [eauto with run]); specialize (theorem proof); clear proof
  end.
