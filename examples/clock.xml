<?xml version="1.0" encoding="UTF-8"?>
<!-- The equations and values are those of Leloup, Gonze and Goldbeter, J. Biol. Rhythms 14 (1999).
     Light raises the transcription of frq, for the first 12 hours of every 24. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="clock" name="The circadian clock of Neurospora" timeUnits="hour">
    <listOfFunctionDefinitions>
      <functionDefinition id="saturating">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <lambda><bvar><ci>v</ci></bvar><bvar><ci>k</ci></bvar><bvar><ci>s</ci></bvar>
            <apply><divide/><apply><times/><ci>v</ci><ci>s</ci></apply><apply><plus/><ci>k</ci><ci>s</ci></apply></apply></lambda>
        </math>
      </functionDefinition>
    </listOfFunctionDefinitions>
    <listOfUnitDefinitions>
      <unitDefinition id="hour">
        <listOfUnits><unit kind="second" exponent="1" scale="0" multiplier="3600"/></listOfUnits>
      </unitDefinition>
    </listOfUnitDefinitions>
    <listOfCompartments>
      <compartment id="cell" spatialDimensions="3" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="s1" name="mRNA" compartment="cell" initialConcentration="1"
        hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="s2" name="FRQ" compartment="cell" initialConcentration="1"
        hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="s3" name="nuclear FRQ" compartment="cell" initialConcentration="1"
        hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="vs" value="1.6" constant="true"/>
      <parameter id="KI" value="1" constant="true"/>
      <parameter id="n" value="4" constant="true"/>
      <parameter id="vm" value="0.505" constant="true"/>
      <parameter id="Km" value="0.5" constant="true"/>
      <parameter id="ks" value="0.5" constant="true"/>
      <parameter id="vd" value="1.4" constant="true"/>
      <parameter id="Kd" value="0.13" constant="true"/>
      <parameter id="k1" value="0.5" constant="true"/>
      <parameter id="k2" value="0.6" constant="true"/>
      <parameter id="light" value="0" constant="true"/>
      <parameter id="day" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="day">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <piecewise>
            <piece><cn>1</cn>
              <apply><lt/>
                <apply><minus/>
                  <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">t</csymbol>
                  <apply><times/><cn>24</cn><apply><floor/><apply><divide/>
                    <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time">t</csymbol>
                    <cn>24</cn></apply></apply></apply></apply>
                <cn>12</cn></apply></piece>
            <otherwise><cn>0</cn></otherwise>
          </piecewise>
        </math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="transcription" reversible="false">
        <listOfProducts><speciesReference species="s1" stoichiometry="1" constant="true"/></listOfProducts>
        <listOfModifiers><modifierSpeciesReference species="s3"/></listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><apply><divide/>
              <apply><times/><apply><plus/><ci>vs</ci><apply><times/><ci>light</ci><ci>day</ci></apply></apply><apply><power/><ci>KI</ci><ci>n</ci></apply></apply>
              <apply><plus/><apply><power/><ci>KI</ci><ci>n</ci></apply><apply><power/><ci>s3</ci><ci>n</ci></apply></apply></apply></apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="mRNA_decay" reversible="false">
        <listOfReactants><speciesReference species="s1" stoichiometry="1" constant="true"/></listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><apply><ci>saturating</ci><ci>vm</ci><ci>Km</ci><ci>s1</ci></apply></apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="translation" reversible="false">
        <listOfProducts><speciesReference species="s2" stoichiometry="1" constant="true"/></listOfProducts>
        <listOfModifiers><modifierSpeciesReference species="s1"/></listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>ks</ci><ci>s1</ci></apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="FRQ_decay" reversible="false">
        <listOfReactants><speciesReference species="s2" stoichiometry="1" constant="true"/></listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><apply><ci>saturating</ci><ci>vd</ci><ci>Kd</ci><ci>s2</ci></apply></apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="entry" reversible="false">
        <listOfReactants><speciesReference species="s2" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="s3" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k1</ci><ci>s2</ci></apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="exit" reversible="false">
        <listOfReactants><speciesReference species="s3" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="s2" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>k2</ci><ci>s3</ci></apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
