(* In the generated statements an integer stands for a set of goods. Here bit g of it stands for
   good g, and a valuation on lists becomes one on such codes. *)

From FairMMS Require Export Lemmas.
Open Scope Z_scope.

Section Codes.
  Variable m : Z.

  Definition is_good (g : Z) : bool := (0 <=? g) && (g <? m).
  Definition decode (q : Z) : list Z := filter (Z.testbit q) (range m).
  Definition adding (q g : Z) : Z := if is_good g then Z.setbit q g else q.
  Definition code (goods : list Z) : Z := fold_left adding goods 0.
  Definition within (q r : Z) : bool := forallb (fun g => mem g (decode r)) (decode q).

  (* The laws of sets speak of all integers. Adding one that is no good changes nothing, so it
     counts as a member already. *)
  Definition member (q g : Z) : bool := negb (is_good g) || mem g (decode q).

  Lemma decode_is_set q : NoDup (decode q) /\ incl (decode q) (range m).
  Proof. split; [apply NoDup_filter, NoDup_range | apply incl_filter]. Qed.

  Lemma decode_empty : decode 0 = [].
  Proof. unfold decode. induction (range m); simpl; [easy | now rewrite Z.testbit_0_l]. Qed.

  Lemma in_adding q g x : In x (decode (adding q g)) <-> In x (decode q) \/ x = g /\ 0 <= g < m.
  Proof.
    unfold decode, adding, is_good. rewrite !filter_In, in_range.
    destruct (_ && _) eqn:?; [rewrite Z.setbit_eqb |]; lia.
  Qed.

  Lemma code_snoc goods g : code (goods ++ [g]) = adding (code goods) g.
  Proof. unfold code. now rewrite fold_left_app. Qed.

  Lemma in_code goods x : In x (decode (code goods)) <-> In x goods /\ 0 <= x < m.
  Proof.
    induction goods as [| g goods so_far] using rev_ind.
    - change (code []) with 0. rewrite decode_empty. simpl. tauto.
    - rewrite code_snoc, in_adding, so_far, in_app_iff. simpl. intuition (subst; auto).
  Qed.

  Lemma within_spec q r : within q r = true <-> incl (decode q) (decode r).
  Proof. unfold within, incl. rewrite forallb_forall. now setoid_rewrite mem_In. Qed.

  Lemma member_spec q g : member q g = true <-> (0 <= g < m -> In g (decode q)).
  Proof. unfold member, is_good. rewrite <- mem_In. lia. Qed.

  Lemma laws_of_sets g q r :
    within 0 q = true /\ within q q = true /\ member (adding q g) g = true /\
    (within q r = true -> within q (adding r g) = true) /\
    (within (adding q g) r = true <-> within q r = true /\ member r g = true).
  Proof.
    rewrite !within_spec, !member_spec, decode_empty. unfold incl. setoid_rewrite in_adding.
    repeat split; try easy; auto. intros [] x [| [-> ?]]; auto.
  Qed.

  (** * Valuations *)

  (* Theorems.v defines this again in plain sight. *)
  Definition monotone_submodular (value : list Z -> Z) : Prop :=
    value [] = 0 /\
    forall small large, NoDup small -> NoDup large -> incl small large -> incl large (range m) ->
      value small <= value large /\
      forall g, 0 <= g < m -> ~ In g large ->
        value (g :: large) - value large <= value (g :: small) - value small.

  (* The hypothesis can be met: every budget-additive valuation does so. *)
  Example budget_additive (value : Z -> Z) budget :
    0 <= budget -> (forall g, 0 <= value g) ->
    monotone_submodular (fun goods => Z.min budget (total value goods)).
  Proof.
    intros ? positive.
    assert (grows : forall small, NoDup small -> forall large, incl small large ->
              total value small <= total value large).
    { induction 1 as [| g small fresh _ so_far]; intros large subset.
      - apply total_nonnegative. auto.
      - apply incl_cons_inv in subset as [(front & back & ->)%in_split subset].
        rewrite <- (total_Permutation _ _ _ (Permutation_middle front back g)).
        apply Z.add_le_mono_l, so_far. intros x inside.
        destruct (in_elt_inv _ _ _ _ (subset x inside)); congruence || easy. }
    split; [cbn; lia |]. intros small large distinct _ subset _.
    specialize (grows small distinct large subset). split; [lia |].
    intros g _ _. specialize (positive g). unfold total in *. simpl. lia.
  Qed.

  Variable value : list Z -> Z.
  Hypothesis valuation : monotone_submodular value.

  Lemma value_decode q goods :
    NoDup goods -> (forall g, In g (decode q) <-> In g goods) -> value (decode q) = value goods.
  Proof.
    intros ? same. destruct (decode_is_set q) as [? only_goods].
    apply Z.le_antisymm; apply valuation; try easy; intros g ?; try apply only_goods;
      now apply same.
  Qed.

  Lemma value_code goods :
    NoDup goods /\ incl goods (range m) -> value (decode (code goods)) = value goods.
  Proof.
    intros [? only_goods]. apply value_decode; [easy |]. intro g.
    rewrite in_code, <- in_range. intuition auto.
  Qed.

  Lemma value_alone g : 0 <= g < m -> value (decode (adding 0 g)) = value [g].
  Proof.
    intro. apply (value_code [g]). split; [now repeat constructor |].
    intros ? [<- | []]. now apply in_range.
  Qed.

  Lemma value_of_all : 0 <= value (range m).
  Proof.
    destruct valuation as [<- monotone]. apply monotone; now auto using NoDup_range, NoDup_nil.
  Qed.

  Lemma monotone q r : incl (decode q) (decode r) -> value (decode q) <= value (decode r).
  Proof. intro. apply valuation; easy || apply decode_is_set. Qed.

  Lemma submodular q r g : incl (decode q) (decode r) -> 0 <= g < m ->
    value (decode (adding r g)) - value (decode r) <=
    value (decode (adding q g)) - value (decode q).
  Proof.
    intros subset ?. destruct (in_dec Z.eq_dec g (decode r)).
    - enough (value (decode (adding r g)) <= value (decode r) /\
              value (decode q) <= value (decode (adding q g))) by lia.
      split; apply monotone; intro x; rewrite in_adding; [now intros [| [-> _]] | auto].
    - assert (new : forall s, ~ In g (decode s) ->
        value (decode (adding s g)) = value (g :: decode s)).
      { intros s ?. apply value_decode; [constructor; [easy | apply decode_is_set] |].
        intro x. rewrite in_adding. simpl. intuition auto. }
      rewrite !new by auto. apply valuation; easy || apply decode_is_set.
  Qed.
End Codes.
